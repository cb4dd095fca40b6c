package dev.goplex.listen;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.access.Gate;
import dev.goplex.client.Clients;
import dev.goplex.http.HttpServer;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.LspFraming;
import dev.goplex.rpc.Outbox;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.Limits;
import dev.goplex.wire.LspHeaders;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/**
 * Accepts connections, tells bridges, LSP editors and HTTP clients apart, and closes each
 * connection that does not authenticate in time.
 */
public final class Reception {
  private static final Duration HANDSHAKE_LIMIT = Duration.ofSeconds(10);
  private static final int MAX_UNAUTHENTICATED = 1024;
  private static final int MAX_ADMITTED = 4096;

  private final Loop loop;
  private final Log log;
  private final Host host;
  private final Clients clients;
  private final String token;
  private final Gate gate;
  private final HttpServer http;
  private final Map<Channel, Future<?>> unauthenticated = new LinkedHashMap<>();
  private final Set<BridgeConnection> bridges = new HashSet<>();
  private int admitted;

  /** {@code token} is the secret of the bridges' handshake. */
  public Reception(
      Loop loop, Log log, Host host, Clients clients, String token, Gate gate, HttpServer http) {
    this.loop = loop;
    this.log = log;
    this.host = host;
    this.clients = clients;
    this.token = token;
    this.gate = gate;
    this.http = http;
  }

  /** Whether every client has a bridge, which would find or start another daemon by itself. */
  public boolean allCanMove() {
    return bridges.stream().filter(BridgeConnection::hasLocalClient).count() == clients.count();
  }

  public void sayGoodbye() {
    List.copyOf(bridges).forEach(BridgeConnection::sayGoodbye);
  }

  /** Takes the pipes to the process that has started this daemon. They need no handshake. */
  public void acceptStarter(Channel channel) {
    addBridge(channel);
  }

  /**
   * Takes a new connection. On a {@code remote} port, only the bearer token authenticates a peer.
   */
  void accept(Channel channel, boolean remote) {
    if (unauthenticated.size() >= MAX_UNAUTHENTICATED) {
      // The oldest is closed, so that idle unauthenticated connections cannot lock the owner out.
      Channel oldest = unauthenticated.keySet().iterator().next();
      cancelDeadline(oldest);
      oldest.close();
    }
    unauthenticated.put(channel, loop.after(HANDSHAKE_LIMIT, channel::close));
    channel.closeFuture().addListener(closed -> cancelDeadline(channel));
    channel.pipeline().addLast(new ProtocolSniffer((same, text) -> route(channel, text, remote)));
  }

  private CompletableFuture<?> route(Channel channel, String firstBytes, boolean remote) {
    boolean bearer = firstBytes.startsWith(Handshake.REMOTE_MAGIC);
    if (bearer || (!remote && firstBytes.startsWith(Handshake.MAGIC))) {
      int port =
          remote ? Handshake.ANY_PORT : ((InetSocketAddress) channel.localAddress()).getPort();
      channel
          .pipeline()
          .addLast(
              new BridgeHandshake(
                  bearer ? gate.token() : token, port, pipeline -> admitBridge(channel)));
      return completedFuture(null);
    }
    return (remote ? completedFuture(false) : gate.isSameUser(channel))
        .thenAccept(
            sameUser -> {
              if (ProtocolSniffer.isHttp(firstBytes)) {
                http.accept(channel, sameUser, remote, () -> admit(channel));
              } else if (gate.admits(ProtocolSniffer.authorization(firstBytes), sameUser)
                  && admit(channel)) {
                channel
                    .pipeline()
                    .addLast(
                        new LspFraming(Limits.MESSAGE_BYTES),
                        new LspConnection(host, clients, log, new Outbox(channel, log)));
              } else {
                refuse(channel, firstBytes);
              }
            });
  }

  /**
   * Closes a connection that is not let in. An LSP editor first gets the reason as {@code
   * window/showMessage}.
   */
  private void refuse(Channel channel, String firstBytes) {
    if (!firstBytes.toLowerCase(Locale.ROOT).contains("content-length:")) {
      channel.close();
      return;
    }
    JsonNode params =
        Json.object(
            "type",
            1,
            "message",
            "goplex lets in only its owner; run goplex-lsp, which needs no token");
    byte[] notice =
        Json.bytes(Json.object("jsonrpc", "2.0", "method", "window/showMessage", "params", params));
    Outbox outbox = new Outbox(channel, log);
    outbox.send(LspHeaders.of(notice), notice);
    outbox.closeGently();
  }

  private void admitBridge(Channel channel) {
    if (admit(channel)) {
      addBridge(channel);
    }
  }

  private void addBridge(Channel channel) {
    BridgeConnection bridge = new BridgeConnection(host, clients, log, new Outbox(channel, log));
    bridges.add(bridge);
    channel.closeFuture().addListener(closed -> bridges.remove(bridge));
    channel.pipeline().addLast(new FrameDecoder(), bridge);
  }

  /**
   * Counts a peer that has authenticated. Returns false if its connection is closed, or exceeds the
   * limit.
   */
  private boolean admit(Channel channel) {
    if (cancelDeadline(channel)) {
      channel.closeFuture().addListener(closed -> admitted--);
      if (++admitted > MAX_ADMITTED) {
        log.event("refused a client: the limit is " + MAX_ADMITTED + " connections");
        channel.close();
      }
    }
    return channel.isActive();
  }

  private boolean cancelDeadline(Channel channel) {
    Future<?> deadline = unauthenticated.remove(channel);
    if (deadline != null) {
      deadline.cancel(false);
    }
    return deadline != null;
  }
}
