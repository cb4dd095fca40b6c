package dev.goplex.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.loop.Failure;
import dev.goplex.wire.Fingerprints;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The key and certificates that the daemon shows under TLS. Its methods block. */
public record Identity(PrivateKey key, List<X509Certificate> chain) {
  private static final int MAX_PEM_BYTES = 1 << 20;
  private static final Pattern PKCS8 =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

  /**
   * Reads a certificate chain and its private key from two PEM files.
   *
   * @throws Failure that names the faulty file and says what is wrong with it
   */
  public static Identity read(Path certificateFile, Path keyFile) {
    List<X509Certificate> chain = chainIn(certificateFile);
    PublicKey certified = chain.get(0).getPublicKey();
    Matcher pem = PKCS8.matcher(new String(bytesOf(keyFile), ISO_8859_1));
    if (!pem.find()) {
      throw new Failure(
          keyFile
              + " holds no unencrypted PKCS #8 key; convert it with"
              + " \"openssl pkcs8 -topk8 -nocrypt -in OLD -out NEW\"");
    }
    try {
      PrivateKey key =
          KeyFactory.getInstance(certified.getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      if (arePair(key, certified)) {
        return new Identity(key, chain);
      }
    } catch (GeneralSecurityException | IllegalArgumentException damagedOrOfAnotherKind) {
      // Reported below.
    }
    throw new Failure(
        keyFile
            + " is not the RSA, EC or EdDSA key of the first certificate in "
            + certificateFile);
  }

  public String fingerprint() throws CertificateException {
    return Fingerprints.of(chain.get(0));
  }

  @Override
  public String toString() {
    return chain.get(0).getSubjectX500Principal().toString();
  }

  private static List<X509Certificate> chainIn(Path file) {
    try {
      Collection<? extends Certificate> chain =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(bytesOf(file)));
      if (!chain.isEmpty()) {
        return chain.stream().map(X509Certificate.class::cast).toList();
      }
    } catch (CertificateException damaged) {
      // Reported below.
    }
    throw new Failure(file + " must hold PEM certificates and nothing else, the server's first");
  }

  private static byte[] bytesOf(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      byte[] bytes = in.readNBytes(MAX_PEM_BYTES + 1);
      if (bytes.length > MAX_PEM_BYTES) {
        throw new Failure(file + " is larger than the limit of 1 MB for a PEM file");
      }
      return bytes;
    } catch (IOException e) {
      throw new Failure("cannot read " + e.getMessage());
    }
  }

  private static boolean arePair(PrivateKey key, PublicKey certified)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (certified.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> certified.getAlgorithm();
            });
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certified);
    return signature.verify(signed);
  }
}
