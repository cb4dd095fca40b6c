package dev.goplex.rpc;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;

/** Writes messages to channels. */
public final class Writes {
  private static final int PIECE = 128 << 10;

  private Writes() {}

  /** Sends a header and a body. */
  public static ChannelFuture send(Channel channel, byte[] header, byte[] body) {
    ChannelFuture last = channel.write(Unpooled.wrappedBuffer(header));
    // The JDK copies a whole buffer at each attempt to write, however little the socket then takes.
    // So a large body is written in pieces.
    for (int at = 0; at < body.length; at += PIECE) {
      last = channel.write(Unpooled.wrappedBuffer(body, at, Math.min(PIECE, body.length - at)));
    }
    channel.flush();
    return last;
  }
}
