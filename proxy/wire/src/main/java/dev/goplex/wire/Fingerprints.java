package dev.goplex.wire;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The form in which a certificate is pinned. */
public final class Fingerprints {
  private Fingerprints() {}

  /** The SHA-256 of a certificate, in lower-case hexadecimal. */
  public static String of(Certificate certificate) throws CertificateException {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(certificate.getEncoded()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Reads one, also as OpenSSL writes it; null if the text is none. */
  public static @Nullable String parse(String text) {
    try {
      byte[] digest = HexFormat.of().parseHex(text.replace(":", ""));
      return digest.length == 32 ? HexFormat.of().formatHex(digest) : null;
    } catch (IllegalArgumentException notHexadecimal) {
      return null;
    }
  }
}
