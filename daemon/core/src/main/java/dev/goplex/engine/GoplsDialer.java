package dev.goplex.engine;

import dev.goplex.loop.Loop;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Connects to gopls, and keeps trying while it starts. */
final class GoplsDialer {
  private static final Duration START_LIMIT = Duration.ofSeconds(90);
  private static final Duration PAUSE = Duration.ofMillis(2);

  private final Loop loop;
  private final Engine engine;

  GoplsDialer(Loop loop, Engine engine) {
    this.loop = loop;
    this.engine = engine;
  }

  /**
   * Connects to an address of gopls. If gopls cannot be reached, the engine ends and the future
   * fails with the reason.
   */
  CompletableFuture<Channel> dial(SocketAddress address) {
    Bootstrap bootstrap = new Bootstrap().group(loop.events());
    if (address instanceof InetSocketAddress) {
      bootstrap.channel(NioSocketChannel.class).option(ChannelOption.TCP_NODELAY, true);
    } else {
      bootstrap.channel(NioDomainSocketChannel.class);
    }
    CompletableFuture<Channel> connected = new CompletableFuture<>();
    attempt(bootstrap.disableResolver().remoteAddress(address), connected);
    return connected;
  }

  private void attempt(Bootstrap bootstrap, CompletableFuture<Channel> connected) {
    // Netty wants a handler, and refuses one that an earlier attempt has used.
    ChannelFuture attempt = bootstrap.handler(new ChannelInboundHandlerAdapter()).connect();
    attempt.addListener(
        done -> {
          if (done.isSuccess()) {
            connected.complete(attempt.channel());
          } else if (engine.isAlive()
              && engine.version().isEmpty()
              && engine.age().compareTo(START_LIMIT) < 0) {
            loop.after(PAUSE.plus(engine.age().dividedBy(50)), () -> attempt(bootstrap, connected));
          } else {
            engine.lost();
            engine.ended().thenAccept(connected::completeExceptionally);
          }
        });
  }
}
