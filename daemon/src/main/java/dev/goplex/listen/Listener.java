package dev.goplex.listen;

import dev.goplex.loop.Loop;
import dev.goplex.state.DaemonName;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The daemon's port on loopback. */
public final class Listener {
  private final Loop loop;
  private final Reception reception;
  private @Nullable Channel server;

  public Listener(Loop loop, Reception reception) {
    this.loop = loop;
    this.reception = reception;
  }

  /** Listens on {@code wanted}, else on the first free port of a daemon's series, else on any. */
  public CompletableFuture<Integer> listen(int wanted, DaemonName name) {
    CompletableFuture<Integer> port = listen(wanted);
    for (int attempt = 0; attempt <= DaemonName.PORTS_TRIED; attempt++) {
      int next = attempt == DaemonName.PORTS_TRIED ? 0 : name.port(attempt);
      port = port.exceptionallyCompose(taken -> listen(next));
    }
    return port;
  }

  /** Moves to a port, or with 0 to any. Connections stay. Completes once the old port is free. */
  public CompletableFuture<Integer> listen(int port) {
    return bind(
            new InetSocketAddress(NetUtil.LOCALHOST4, port),
            channel -> reception.accept(channel, false))
        .thenCompose(
            bound -> {
              close();
              server = bound;
              // The JDK frees a closed channel's port only when its selector next runs.
              return loop.delay(Duration.ofMillis(1))
                  .thenApply(freed -> ((InetSocketAddress) bound.localAddress()).getPort());
            });
  }

  /** Accepts no more connections. */
  public void close() {
    if (server != null) {
      server.close();
    }
  }

  private CompletableFuture<Channel> bind(InetSocketAddress address, Consumer<Channel> accept) {
    CompletableFuture<Channel> bound = new CompletableFuture<>();
    ChannelFuture bind =
        new ServerBootstrap()
            .group(loop.events())
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept.accept(channel);
                  }
                })
            .bind(address);
    bind.addListener(
        done -> {
          if (done.isSuccess()) {
            bound.complete(bind.channel());
          } else {
            bound.completeExceptionally(done.cause());
          }
        });
    return bound;
  }
}
