package dev.goplex.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.loop.Failure;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The user's self-signed certificate. It is made once, since clients pin it. */
public final class SelfSigned {
  private static final String ALIAS = "goplex";

  /**
   * This password is not a secret. PKCS #12 requires one, but the file's permissions are what
   * protects the key.
   */
  private static final String PASSWORD = "goplex-1";

  private SelfSigned() {}

  /** Reads the user's key and certificate, after creating them if they do not exist. Blocks. */
  public static Identity of(StateFolder state) throws IOException {
    Path store = state.root().resolve("tls/identity.p12");
    try (FileChannel turn =
            PrivateFiles.open(store.resolveSibling("lock"), StandardOpenOption.WRITE);
        FileLock lock = turn.lock()) {
      if (!Files.exists(store)) {
        make(store);
      }
    }
    try (InputStream in = Files.newInputStream(store)) {
      KeyStore keys = KeyStore.getInstance("PKCS12");
      keys.load(in, PASSWORD.toCharArray());
      if (keys.getKey(ALIAS, PASSWORD.toCharArray()) instanceof PrivateKey key
          && keys.getCertificate(ALIAS) instanceof X509Certificate certificate) {
        return new Identity(key, List.of(certificate));
      }
    } catch (GeneralSecurityException | IOException damaged) {
      // Reported below. The file is not replaced silently, because a new certificate would look
      // like an attack to every client.
    }
    throw new Failure(store + " is damaged; delete it, and give clients the new fingerprint");
  }

  private static void make(Path store) throws IOException {
    Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
    if (!Files.isExecutable(keytool)) {
      throw new Failure(keytool + " is missing; install a JDK, or pass --tls-cert and --tls-key");
    }
    Path draft = store.resolveSibling("draft.p12");
    Files.deleteIfExists(draft);
    List<String> line = new ArrayList<>(List.of(keytool.toString(), "-keystore", draft.toString()));
    Collections.addAll(
        line,
        ("-genkeypair -keyalg EC -groupname secp256r1 -validity 36500 -dname CN=goplex -alias "
                + ALIAS
                + " -storetype PKCS12 -storepass:env STORE_PASSWORD -J-XX:TieredStopAtLevel=1")
            .split(" ", -1));
    ProcessBuilder builder = new ProcessBuilder(line).redirectErrorStream(true);
    builder.environment().put("STORE_PASSWORD", PASSWORD);
    try {
      Process process = builder.start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).trim();
      if (process.onExit().join().exitValue() != 0) {
        throw new Failure(
            "keytool made no certificate (" + output + "); pass --tls-cert and --tls-key");
      }
      PrivateFiles.publish(store, Files.readAllBytes(draft));
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
