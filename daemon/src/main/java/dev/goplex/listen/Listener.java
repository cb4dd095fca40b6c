package dev.goplex.listen;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.access.SocketTable;
import dev.goplex.client.Clients;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.LspFraming;
import dev.goplex.state.DaemonName;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.Limits;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Accepts connections on loopback, and gives each a short time to prove itself. */
public final class Listener {
  private static final Duration HANDSHAKE_LIMIT = Duration.ofSeconds(10);

  private final Loop loop;
  private final Log log;
  private final Host host;
  private final Clients clients;
  private final String token;
  private final Set<BridgeConnection> bridges = new HashSet<>();
  private @Nullable Channel server;

  public Listener(Loop loop, Log log, Host host, Clients clients, String token) {
    this.loop = loop;
    this.log = log;
    this.host = host;
    this.clients = clients;
    this.token = token;
  }

  /** Listens on the first free port of a daemon's series, or on any if all are taken. */
  public CompletableFuture<Integer> listen(DaemonName name) {
    CompletableFuture<Integer> port = listen(name.port(0));
    for (int attempt = 1; attempt <= DaemonName.PORTS_TRIED; attempt++) {
      int next = attempt == DaemonName.PORTS_TRIED ? 0 : name.port(attempt);
      port = port.exceptionallyCompose(taken -> listen(next));
    }
    return port;
  }

  /** Moves to a port, or with 0 to any. Connections stay. Completes once the old port is free. */
  public CompletableFuture<Integer> listen(int port) {
    CompletableFuture<Integer> bound = new CompletableFuture<>();
    ChannelFuture bind =
        new ServerBootstrap()
            .group(loop.events())
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    accept(channel);
                  }
                })
            .bind(NetUtil.LOCALHOST4, port);
    bind.addListener(
        done -> {
          if (!done.isSuccess()) {
            bound.completeExceptionally(done.cause());
            return;
          }
          close();
          server = bind.channel();
          // The JDK frees a closed channel's port only when its selector next runs.
          loop.after(
              Duration.ofMillis(1),
              () -> bound.complete(((InetSocketAddress) bind.channel().localAddress()).getPort()));
        });
    return bound;
  }

  /** Accepts no more connections. */
  public void close() {
    if (server != null) {
      server.close();
    }
  }

  /** Whether every client has a bridge, which would find or start another daemon by itself. */
  public boolean allCanMove() {
    return bridges.stream().filter(BridgeConnection::hasClient).count() == clients.count();
  }

  public void sayGoodbye() {
    List.copyOf(bridges).forEach(BridgeConnection::sayGoodbye);
  }

  private void accept(Channel channel) {
    ScheduledFuture<?> deadline = loop.after(HANDSHAKE_LIMIT, channel::close);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
    channel
        .pipeline()
        .addLast(new FirstLine((same, line) -> route(channel, line, () -> deadline.cancel(false))));
  }

  private CompletableFuture<?> route(Channel channel, String firstLine, Runnable admitted) {
    if (firstLine.equals(Handshake.MAGIC)) {
      channel
          .pipeline()
          .addLast(new BridgeHandshake(token, pipeline -> admitBridge(channel, admitted)));
      return completedFuture(null);
    }
    InetSocketAddress peer = (InetSocketAddress) channel.remoteAddress();
    InetSocketAddress own = (InetSocketAddress) channel.localAddress();
    return loop.offload(() -> SocketTable.read().isOwner(peer, own))
        .thenAccept(
            owner -> {
              if (!owner || !channel.isActive() || firstLine.contains(" HTTP/")) {
                channel.close();
                return;
              }
              admitted.run();
              channel
                  .pipeline()
                  .addLast(
                      new LspFraming(Limits.MESSAGE_BYTES),
                      new LspConnection(host, clients, log, new Outbox(channel, log)));
            });
  }

  private void admitBridge(Channel channel, Runnable admitted) {
    admitted.run();
    BridgeConnection bridge = new BridgeConnection(host, clients, log, new Outbox(channel, log));
    bridges.add(bridge);
    channel.closeFuture().addListener(closed -> bridges.remove(bridge));
    channel.pipeline().addLast(new FrameDecoder(), bridge);
  }
}
