package dev.goplex.rpc;

import dev.goplex.loop.Internal;
import dev.goplex.loop.Loop;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.AbstractChannel;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketAddress;
import java.nio.channels.AlreadyConnectedException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A channel over two blocking streams, for where no socket may be used. Each stream has a thread.
 */
@Internal
public final class PipeChannel extends AbstractChannel {
  private static final int PIECE = 64 << 10;
  private static final ChannelMetadata METADATA = new ChannelMetadata(false);

  private final ChannelConfig config = new DefaultChannelConfig(this);
  private final Executor writer = Loop.serial("pipe-writer");
  private final InputStream in;
  private final OutputStream out;
  private boolean reading;
  private boolean open = true;

  private PipeChannel(InputStream in, OutputStream out) {
    super(null);
    this.in = in;
    this.out = out;
  }

  /** Closing the channel closes {@code out}. It closes itself at the end of {@code in}. */
  public static Channel open(Loop loop, InputStream in, OutputStream out) {
    loop.check();
    Channel channel = new PipeChannel(in, out);
    loop.events().register(channel);
    return channel;
  }

  @Override
  public ChannelConfig config() {
    return config;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean isActive() {
    return open;
  }

  @Override
  public ChannelMetadata metadata() {
    return METADATA;
  }

  @Override
  protected AbstractUnsafe newUnsafe() {
    return new AbstractUnsafe() {
      @Override
      public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
        promise.setFailure(new AlreadyConnectedException());
      }
    };
  }

  @Override
  protected boolean isCompatible(EventLoop loop) {
    return true;
  }

  @Override
  protected @Nullable SocketAddress localAddress0() {
    return null;
  }

  @Override
  protected @Nullable SocketAddress remoteAddress0() {
    return null;
  }

  @Override
  protected void doBind(SocketAddress local) {
    throw new AlreadyConnectedException();
  }

  @Override
  protected void doDisconnect() {
    doClose();
  }

  @Override
  protected void doClose() {
    open = false;
    onWriter(out::close);
  }

  @Override
  protected void doBeginRead() {
    if (!reading) {
      reading = true;
      Loop.threads("pipe-reader").newThread(this::readToEnd).start();
    }
  }

  @Override
  protected void doWrite(ChannelOutboundBuffer queued) {
    for (Object next = queued.current(); next != null; next = queued.current()) {
      byte[] bytes = ByteBufUtil.getBytes((ByteBuf) next);
      queued.remove();
      onWriter(
          () -> {
            out.write(bytes);
            out.flush();
          });
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  private void onWriter(Step step) {
    writer.execute(
        () -> {
          try {
            step.run();
          } catch (IOException peerGone) {
            close();
          }
        });
  }

  private void readToEnd() {
    byte[] buffer = new byte[PIECE];
    try (in) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        ByteBuf piece = Unpooled.copiedBuffer(buffer, 0, count);
        // Waiting keeps a fast writer from filling the heap.
        eventLoop()
            .submit(() -> pipeline().fireChannelRead(piece).fireChannelReadComplete())
            .awaitUninterruptibly();
      }
    } catch (IOException peerGone) {
      // The same as its end.
    }
    close();
  }
}
