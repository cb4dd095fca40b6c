package dev.goplex.listen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.wire.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** Holds a new connection's bytes back until its first line has told what kind of peer it is. */
final class FirstLine extends ChannelInboundHandlerAdapter {
  private final BiFunction<Channel, String, CompletableFuture<?>> route;
  private final ByteBuf held = Unpooled.buffer();
  private boolean routed;

  /**
   * {@code route} adds the handlers for a first line, or closes the channel, and then completes.
   */
  FirstLine(BiFunction<Channel, String, CompletableFuture<?>> route) {
    this.route = route;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    held.writeBytes((ByteBuf) bytes);
    ReferenceCountUtil.release(bytes);
    int length = held.bytesBefore((byte) '\n');
    if (routed || (length < 0 && held.readableBytes() < Limits.HEADER_BYTES)) {
      return;
    }
    routed = true;
    Channel channel = context.channel();
    channel.config().setAutoRead(false);
    route
        .apply(channel, held.toString(0, length < 0 ? Limits.HEADER_BYTES : length + 1, ISO_8859_1))
        .whenComplete(
            (done, error) -> {
              if (error != null || !channel.isActive()) {
                channel.close();
                return;
              }
              channel.pipeline().remove(this);
              channel.pipeline().fireChannelRead(held).fireChannelReadComplete();
              channel.config().setAutoRead(true);
            });
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    context.close();
  }
}
