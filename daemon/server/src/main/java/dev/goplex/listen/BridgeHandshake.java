package dev.goplex.listen;

import dev.goplex.wire.Handshake;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.security.MessageDigest;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's side of the {@link Handshake}. Nothing that follows is read until it has succeeded.
 */
final class BridgeHandshake extends ByteToMessageDecoder {
  private final String token;
  private final int port;
  private final Consumer<ChannelPipeline> admit;
  private @Nullable Handshake handshake;

  BridgeHandshake(String token, int port, Consumer<ChannelPipeline> admit) {
    this.port = port;
    this.token = token;
    this.admit = admit;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (handshake == null) {
      if (in.readableBytes() >= Handshake.MAGIC.length() + Handshake.BYTES) {
        byte[] nonce = Handshake.nonce();

        handshake = new Handshake(token, port, read(in.skipBytes(Handshake.MAGIC.length())), nonce);
        context.writeAndFlush(Unpooled.wrappedBuffer(nonce, handshake.daemonProof()));
      }
    } else if (in.readableBytes() >= Handshake.BYTES) {
      if (MessageDigest.isEqual(handshake.bridgeProof(), read(in))) {
        admit.accept(context.pipeline());
        context.pipeline().remove(this);
      } else {
        in.skipBytes(in.readableBytes());
        context.close();
      }
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    context.close();
  }

  private static byte[] read(ByteBuf in) {
    byte[] bytes = new byte[Handshake.BYTES];
    in.readBytes(bytes);
    return bytes;
  }
}
