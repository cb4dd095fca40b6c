package dev.goplex.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.loop.Loop;
import dev.goplex.loop.SharedReading;
import dev.goplex.platform.Platform;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Decides whether a peer without a bridge is the owner: by the token, or by the kernel's word. */
public final class Gate {
  private static final String SCHEME = "Bearer ";

  private final Loop loop;
  private final byte[] token;
  private final Executor reader = Loop.serial("socket-table");
  private boolean tokenOnly;
  private @Nullable PagePasses passes;
  private final SharedReading<SocketTable> tables = new SharedReading<>();

  public Gate(Loop loop, String token) {
    this.loop = loop;
    this.token = token.getBytes(UTF_8);
  }

  /** The bearer token, which a remote bridge proves that it knows. */
  public String token() {
    return new String(token, UTF_8);
  }

  /** Turns the second way off, for good. */
  public void requireToken() {
    tokenOnly = true;
  }

  /** Whether the kernel's word can let anybody in. */
  public boolean heedsKernel() {
    return !tokenOnly && Platform.current().proc("net/tcp") != null;
  }

  public PagePasses passes() {
    if (passes == null) {
      passes = new PagePasses(token(), Instant::now);
    }
    return passes;
  }

  /** Whether the kernel says that the peer of a loopback connection is this user. */
  public CompletableFuture<Boolean> isSameUser(Channel channel) {
    if (tokenOnly
        || !(channel.remoteAddress() instanceof InetSocketAddress peer)
        || !(channel.localAddress() instanceof InetSocketAddress own)
        || !peer.getAddress().isLoopbackAddress()) {
      return completedFuture(false);
    }
    // The kernel lists the table in pieces, and can skip a row while other sockets come and go.
    return table()
        .thenCompose(first -> first.knows(peer, own) ? completedFuture(first) : table())
        .thenCompose(second -> second.knows(peer, own) ? completedFuture(second) : table())
        .handle((last, error) -> error == null && last.isOwner(peer, own));
  }

  /** A peer that shows a token is judged by that alone. */
  public boolean admits(@Nullable String authorization, boolean sameUser) {
    if (authorization == null) {
      return sameUser && !tokenOnly;
    }
    return authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && MessageDigest.isEqual(
            authorization.substring(SCHEME.length()).trim().getBytes(UTF_8), token);
  }

  /** A reading that begins after this call. Peers that connect together share one. */
  private CompletableFuture<SocketTable> table() {
    return tables.get(
        begin ->
            loop.offload(
                reader,
                () -> {
                  begin.run();
                  return SocketTable.read();
                }));
  }
}
