package dev.goplex.connect;

import dev.goplex.wire.Fingerprints;
import dev.goplex.wire.HostPort;
import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** A bridge's side of TLS. Only this class names TLS, so a local bridge loads none of it. */
final class Tls {
  private Tls() {}

  /**
   * Shakes hands on a connection. With a fingerprint, only that certificate is accepted; without,
   * one for this host from an authority that Java trusts.
   *
   * @throws Attachment.Refused if the certificate will not do
   */
  static Socket secure(Socket socket, HostPort server, @Nullable String fingerprint)
      throws IOException {
    SSLSocket secure =
        (SSLSocket)
            context(fingerprint)
                .getSocketFactory()
                .createSocket(socket, server.host(), server.port(), true);
    if (fingerprint == null) {
      SSLParameters parameters = secure.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secure.setSSLParameters(parameters);
    }
    try {
      secure.startHandshake();
      return secure;
    } catch (SSLException e) {
      if (!(e.getCause() instanceof CertificateException rejected)) {
        throw e;
      }
      throw new Attachment.Refused(
          "the certificate of "
              + server
              + (fingerprint == null
                  ? " is not one for that name from a trusted authority; pass the --fingerprint"
                  : " has "
                      + rejected.getMessage()
                      + ", not the one given; compare --fingerprint with the one")
              + " that \"goplex serve\" printed there");
    }
  }

  private static SSLContext context(@Nullable String fingerprint) throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          null, fingerprint == null ? null : new TrustManager[] {new Pin(fingerprint)}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new Attachment.Refused("this Java cannot set up TLS: " + e.getMessage());
    }
  }

  private record Pin(String fingerprint) implements X509TrustManager {
    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      String shown = Fingerprints.of(chain[0]);
      if (!shown.equals(fingerprint)) {
        throw new CertificateException("the fingerprint " + shown);
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type)
        throws CertificateException {
      throw new CertificateException("a bridge has no clients");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
