package dev.goplex.listen;

import dev.goplex.access.Identity;
import dev.goplex.access.SelfSigned;
import dev.goplex.loop.Failure;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.HostPort;
import dev.goplex.wire.ListenSpec;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Where {@code goplex serve --listen} listens, and how.
 *
 * @param tls null on 127.0.0.1 with no certificate, where the address is the daemon's own port
 * @param fingerprint that of the certificate; empty without TLS
 */
public record RemoteAddress(
    HostPort given, InetSocketAddress socket, @Nullable SslContext tls, String fingerprint) {

  /**
   * Resolves the host and gets the certificate. It blocks.
   *
   * @throws Failure that tells the user why this cannot be served
   */
  public static RemoteAddress of(ListenSpec spec, StateFolder state) throws IOException {
    HostPort given = spec.address();
    InetSocketAddress socket = new InetSocketAddress(given.host(), given.port());
    if (socket.isUnresolved()) {
      throw new Failure("cannot listen on " + given + ": the host is unknown");
    }
    Path certificate = spec.certificate();
    Path key = spec.key();
    if (certificate == null && socket.getAddress().equals(NetUtil.LOCALHOST4)) {
      return new RemoteAddress(given, socket, null, "");
    }
    Identity identity =
        certificate == null || key == null ? SelfSigned.of(state) : Identity.read(certificate, key);
    try {
      SslContext tls =
          SslContextBuilder.forServer(identity.key(), identity.chain())
              .sslProvider(SslProvider.JDK)
              .protocols("TLSv1.3", "TLSv1.2")
              .sessionCacheSize(256)
              .build();
      return new RemoteAddress(given, socket, tls, identity.fingerprint());
    } catch (CertificateException | SSLException e) {
      throw new Failure(
          "cannot serve TLS with the certificate " + identity + ": " + e.getMessage());
    }
  }

  /**
   * The command line with which a client connects to this address. It may block, to look up this
   * machine's name.
   */
  public String invitation(int port, StateFolder state) {
    String host = socket.getAddress().isAnyLocalAddress() ? hostName() : given.host();
    return "goplex lsp --remote "
        + new HostPort(host, port)
        + (tls == null ? "" : " --fingerprint " + fingerprint)
        + " --token-file goplex.token  # a copy of "
        + state.token()
        + " on this machine";
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException unnamed) {
      return "HOST";
    }
  }
}
