package dev.goplex.listen;

import dev.goplex.wire.Frame;
import dev.goplex.wire.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;

/** Splits a bridge's stream into {@link Frame}s. */
final class FrameDecoder extends ByteToMessageDecoder {
  private static final int LENGTH_OFFSET = 5;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws IOException {
    if (in.readableBytes() < Frame.HEADER_BYTES) {
      return;
    }
    long length = in.getUnsignedInt(in.readerIndex() + LENGTH_OFFSET);
    if (length > Limits.MESSAGE_BYTES) {
      in.skipBytes(in.readableBytes());
      throw new IOException(Limits.MESSAGE_TOO_LARGE);
    }
    if (in.readableBytes() >= Frame.HEADER_BYTES + length) {
      Frame.Type type = Frame.type(in.readByte());
      int ticket = in.readInt();
      byte[] payload = new byte[in.readInt()];
      in.readBytes(payload);
      out.add(new Frame(type, ticket, payload));
    }
  }
}
