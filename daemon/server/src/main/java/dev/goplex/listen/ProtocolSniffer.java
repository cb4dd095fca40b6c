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
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Buffers a new connection's first bytes until they show whether the peer is a bridge, an LSP
 * editor or an HTTP client.
 */
final class ProtocolSniffer extends ChannelInboundHandlerAdapter {
  private static final Pattern REQUEST_LINE = Pattern.compile("[A-Z]+ (/|\\*|https?:)");

  private final BiFunction<Channel, String, CompletableFuture<?>> route;
  private final ByteBuf buffered = Unpooled.buffer();
  private boolean routed;

  /**
   * {@code route} adds the handlers for the first bytes, or closes the channel, and then completes.
   */
  ProtocolSniffer(BiFunction<Channel, String, CompletableFuture<?>> route) {
    this.route = route;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    buffered.writeBytes((ByteBuf) bytes);
    ReferenceCountUtil.release(bytes);
    String text =
        buffered.toString(0, Math.min(buffered.readableBytes(), Limits.HEADER_BYTES), ISO_8859_1);
    if (routed || !isEnoughToRoute(text)) {
      return;
    }
    routed = true;
    Channel channel = context.channel();
    channel.config().setAutoRead(false);
    route
        .apply(channel, text)
        .whenComplete(
            (done, error) -> {
              if (error != null || !channel.isActive()) {
                channel.close();
                return;
              }
              channel.pipeline().remove(this);
              // The bytes go to the next handler, not to the head of the pipeline, because TLS has
              // already decrypted them.
              context.fireChannelRead(buffered).fireChannelReadComplete();
              channel.config().setAutoRead(true);
            });
  }

  static boolean isHttp(String text) {
    return REQUEST_LINE.matcher(text).lookingAt();
  }

  /** The {@code Authorization} header of an editor's first message. */
  static @Nullable String authorization(String text) {
    return text.lines()
        .takeWhile(line -> !line.isEmpty())
        .map(line -> line.split(":", 2))
        .filter(header -> header.length == 2 && header[0].equalsIgnoreCase("Authorization"))
        .map(header -> header[1].trim())
        .findFirst()
        .orElse(null);
  }

  /**
   * Whether enough has arrived to route the connection. The first line is enough unless it is an
   * LSP header. In that case all headers are needed, because one may carry the token.
   */
  private static boolean isEnoughToRoute(String text) {
    int end = text.indexOf('\n');
    return text.length() == Limits.HEADER_BYTES
        || (end >= 0
            && (isHttp(text)
                || text.lastIndexOf(':', end) < 0
                || text.contains("\n\r\n")
                || text.contains("\n\n")));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    context.close();
  }
}
