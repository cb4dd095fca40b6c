package dev.goplex.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.PipeChannel;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioDomainSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Connects to gopls, and keeps trying while it starts. */
final class GoplsDialer {
  private static final Duration START_LIMIT = Duration.ofSeconds(90);
  private static final Duration PAUSE = Duration.ofMillis(2);

  private final Loop loop;
  private final Engine engine;
  private final GoplsProcess gopls;
  private boolean firstSessionOpened;

  GoplsDialer(Loop loop, Engine engine, GoplsProcess gopls) {
    this.loop = loop;
    this.gopls = gopls;
    this.engine = engine;
  }

  /** The channel of a new LSP session. */
  CompletableFuture<Channel> openSession() {
    if (gopls.toolAddress != null) {
      return dial(UnixDomainSocketAddress.of(gopls.socket));
    }
    CompletableFuture<Process> started =
        firstSessionOpened
            ? loop.offload(gopls.command::startSession)
            : completedFuture(gopls.process);
    firstSessionOpened = true;
    return started.thenApply(
        process -> {
          Channel channel =
              PipeChannel.open(loop, process.getInputStream(), process.getOutputStream());
          channel.closeFuture().addListener(closed -> process.toHandle().destroy());
          return channel;
        });
  }

  /** Gives a session that has not been initialized yet its MCP tools. */
  CompletableFuture<Void> attachTools(LspLink link, JsonNode initialize) {
    InetSocketAddress address = gopls.toolAddress;
    if (address == null) {
      link.attach(new OneShotToolLink(loop, () -> gopls.command.startTools(initialize)));
      return completedFuture(null);
    }
    return link.request("gopls/handshake", Json.object("serverID", "goplex"))
        .thenCompose(
            session ->
                dial(address)
                    .thenCombine(
                        dial(address), (stream, posts) -> new SseToolLink(engine, stream, posts))
                    .thenCompose(
                        tools -> {
                          link.attach(tools);
                          return tools.open(session.path("sessionID").asText());
                        }));
  }

  /**
   * Connects to an address of gopls. If gopls cannot be reached, the engine ends and the future
   * fails with the reason.
   */
  private CompletableFuture<Channel> dial(SocketAddress address) {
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
