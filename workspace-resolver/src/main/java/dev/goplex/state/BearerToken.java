package dev.goplex.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;

/**
 * The secret of clients that have no local bridge. It outlasts daemons, because it is written into
 * those clients' settings.
 */
public final class BearerToken {
  /** Its digit is the version of the format. */
  private static final String PREFIX = "goplex1_";

  private static final int RANDOM_BYTES = 32;

  private BearerToken() {}

  /** The user's token, which is made if it is missing or damaged. */
  public static String of(StateFolder state, byte[] random) throws IOException {
    try (FileChannel turn =
            PrivateFiles.open(state.root().resolve("token.lock"), StandardOpenOption.WRITE);
        FileLock lock = turn.lock()) {
      String stored = read(state.token());
      if (stored.startsWith(PREFIX) && stored.length() == PREFIX.length() + 2 * RANDOM_BYTES) {
        return stored;
      }
      String made = PREFIX + HexFormat.of().formatHex(random, 0, RANDOM_BYTES);
      PrivateFiles.publish(state.token(), (made + "\n").getBytes(UTF_8));
      return made;
    }
  }

  private static String read(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(in.readNBytes(1024), UTF_8).trim();
    } catch (IOException missing) {
      return "";
    }
  }
}
