package dev.goplex.wire;

import dev.goplex.state.PrivateFiles;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a daemon said it listens, on 127.0.0.1. It is believed only after a {@link Handshake}. */
public record DaemonRecord(long pid, int port, String token) {
  private static final long FORMAT = 1;

  /** Reads a record; null if it is missing, damaged or of a later format. */
  public static @Nullable DaemonRecord read(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      Map<String, Object> json = PlainJson.object(PlainJson.parse(in.readNBytes(4096)));
      if (json.get("format") instanceof Long format
          && format == FORMAT
          && json.get("pid") instanceof Long pid
          && json.get("port") instanceof Long port
          && port > 0
          && port <= 65535
          && json.get("token") instanceof String token) {
        return new DaemonRecord(pid, port.intValue(), token);
      }
      return null;
    } catch (IOException unusable) {
      return null;
    }
  }

  public void publish(Path file) throws IOException {
    PrivateFiles.publish(
        file,
        PlainJson.bytes(PlainJson.of("format", FORMAT, "pid", pid, "port", port, "token", token)));
  }

  @Override
  public String toString() {
    return "pid " + pid + " on port " + port;
  }
}
