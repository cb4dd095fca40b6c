package dev.goplex.listen;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.state.DaemonName;
import dev.goplex.wire.KeepAlive;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens on the daemon's loopback port, and optionally on a TLS port for other machines. */
public final class Listener {
  private final Loop loop;
  private final Reception reception;
  private @Nullable Channel server;
  private @Nullable Channel secure;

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

  /**
   * Listens on a port, or on any free port for 0, in place of the previous one. Open connections
   * are kept. Completes once the old port is free.
   */
  public CompletableFuture<Integer> listen(int port) {
    return bind(
            new InetSocketAddress(NetUtil.LOCALHOST4, port),
            channel -> reception.accept(channel, false))
        .thenCompose(
            bound -> {
              if (server != null) {
                server.close();
              }
              server = bound;
              // The JDK frees a closed channel's port only when its selector next runs.
              return loop.delay(Duration.ofMillis(1))
                  .thenApply(freed -> ((InetSocketAddress) bound.localAddress()).getPort());
            });
  }

  /** Listens on exactly this address: as the daemon's port or, under TLS, beside it. */
  public CompletableFuture<Integer> listen(RemoteAddress address) {
    SslContext tls = address.tls();
    return (tls == null ? listen(address.socket().getPort()) : listen(address.socket(), tls))
        .exceptionally(
            error -> {
              throw new Failure(
                  "cannot listen on "
                      + address.given()
                      + ": "
                      + Failure.cause(error).getMessage()
                      + "; pass --listen a free port on an address of this machine");
            });
  }

  private CompletableFuture<Integer> listen(InetSocketAddress address, SslContext tls) {
    // Unauthenticated peers can trigger the costly computations of a TLS handshake, so those run
    // off the loop.
    Executor handshakes = Loop.serial("tls");
    return bind(
            address,
            channel -> {
              KeepAlive.OPTIONS.forEach(
                  (option, value) ->
                      channel.config().setOption(NioChannelOption.of(option), value));
              channel.pipeline().addLast(tls.newHandler(channel.alloc(), handshakes));
              reception.accept(channel, true);
            })
        .thenApply(
            bound -> {
              secure = bound;
              return ((InetSocketAddress) bound.localAddress()).getPort();
            });
  }

  /** Accepts no more connections. */
  public void close() {
    if (secure != null) {
      secure.close();
    }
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
