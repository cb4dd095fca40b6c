package dev.goplex.rpc;

import dev.goplex.wire.Limits;
import dev.goplex.wire.LspHeaders;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;

/** Splits a stream into the bodies of LSP messages, as {@code byte[]}. */
public final class LspFraming extends ByteToMessageDecoder {
  private final int maxBody;
  private int bodyLength = -1;
  private boolean broken;

  public LspFraming(int maxBody) {
    this.maxBody = maxBody;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (broken) {
      in.skipBytes(in.readableBytes());
      return;
    }
    if (bodyLength < 0) {
      try {
        bodyLength = readHeaders(in);
      } catch (IOException e) {
        // After a bad header the start of the next message is unknown, so all further input is
        // discarded.
        broken = true;
        context.fireExceptionCaught(e);
        return;
      }
    }
    if (bodyLength >= 0 && in.readableBytes() >= bodyLength) {
      byte[] body = new byte[bodyLength];
      in.readBytes(body);
      bodyLength = -1;
      out.add(body);
    }
  }

  /** The body's length, or -1 if the headers are not complete. */
  private int readHeaders(ByteBuf in) throws IOException {
    int start = in.readerIndex();
    int end = Math.min(in.writerIndex(), start + Limits.HEADER_BYTES);
    LspHeaders headers = new LspHeaders(maxBody);
    for (int at = start; at < end; at++) {
      if (headers.accept(in.getByte(at))) {
        in.readerIndex(at + 1);
        return headers.bodyLength();
      }
    }
    return -1;
  }
}
