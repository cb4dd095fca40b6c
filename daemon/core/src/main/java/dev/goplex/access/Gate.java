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

/**
 * Decides whether a peer that connects without a bridge is the daemon's owner. The peer either
 * presents the bearer token, or the kernel's socket table shows that it runs as the same user.
 */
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

  /** Requires the token of every peer from now on, even of one that runs as the same user. */
  public void requireToken() {
    tokenOnly = true;
  }

  /** Whether a peer can get in without the token, by the kernel's socket table alone. */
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
    // The kernel lists the table in pieces, and can skip a row while other sockets come and go. So
    // the table is read up to three times, until it has the peer's row.
    return readSocketTable()
        .thenCompose(
            first -> first.hasConnection(peer, own) ? completedFuture(first) : readSocketTable())
        .thenCompose(
            second -> second.hasConnection(peer, own) ? completedFuture(second) : readSocketTable())
        .handle((last, error) -> error == null && last.isOwner(peer, own));
  }

  /**
   * Whether to let a peer in. If the peer sends an {@code Authorization} header, only that header
   * counts.
   */
  public boolean admits(@Nullable String authorization, boolean sameUser) {
    if (authorization == null) {
      return sameUser && !tokenOnly;
    }
    return authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        && MessageDigest.isEqual(
            authorization.substring(SCHEME.length()).trim().getBytes(UTF_8), token);
  }

  /**
   * The socket table, from a read that begins after this call. Peers that connect at the same time
   * share one read.
   */
  private CompletableFuture<SocketTable> readSocketTable() {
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
