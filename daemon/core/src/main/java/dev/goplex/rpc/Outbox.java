package dev.goplex.rpc;

import dev.goplex.loop.Log;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.socket.DuplexChannel;
import java.util.concurrent.TimeUnit;

/**
 * Writes to one client. A client that stops reading is disconnected, so that its backlog does not
 * harm other clients.
 */
public final class Outbox {
  private static final long MAX_BACKLOG = 32 << 20;

  /** Netty's own bookkeeping for one write. */
  private static final int OVERHEAD = 300;

  private final Channel channel;
  private final Log log;
  private long backlog;

  public Outbox(Channel channel, Log log) {
    this.channel = channel;
    this.log = log;
  }

  /** Sends a header and a body. A single message may be larger than the limit. */
  public void send(byte[] header, byte[] body) {
    if (!channel.isActive()) {
      return;
    }
    if (backlog > MAX_BACKLOG) {
      log.event("dropped a client that left more than 32 MB unread");
      channel.close();
      return;
    }
    long size = (long) OVERHEAD + body.length;
    backlog += size;
    Writes.send(channel, header, body).addListener(written -> backlog -= size);
  }

  /**
   * Shuts down the output now, and closes the channel a little later. Closing a socket that has
   * unread input could make the client lose the last message.
   */
  public void closeGently() {
    channel
        .writeAndFlush(Unpooled.EMPTY_BUFFER)
        .addListener(
            written -> {
              if (channel instanceof DuplexChannel duplex) {
                duplex.shutdownOutput();
              }
            });
    channel.eventLoop().schedule(() -> channel.close(), 5, TimeUnit.SECONDS);
  }

  /** Closes the connection once all is written. */
  public ChannelFuture close() {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    return channel.closeFuture();
  }
}
