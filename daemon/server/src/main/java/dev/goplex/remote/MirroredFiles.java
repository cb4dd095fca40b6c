package dev.goplex.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.state.Fingerprint;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads the server's files that one remote client needs copies of, and skips versions that were
 * already sent. It blocks, and calls must not overlap.
 */
final class MirroredFiles {
  private static final int MAX_FILES = 200;
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_REMEMBERED = 10_000;

  private final Map<Path, String> sent = new HashMap<>();

  /** The payloads of the frames for one message. Files past its limits are left to a later one. */
  List<byte[]> read(Set<Path> files) {
    if (sent.size() > MAX_REMEMBERED) {
      sent.clear();
    }
    List<byte[]> payloads = new ArrayList<>();
    int room = MAX_BYTES;
    for (Path file : files) {
      String version = Fingerprint.ofFile(file);
      if (payloads.size() == MAX_FILES
          || version.equals(sent.get(file))
          || !Files.isRegularFile(file)
          || file.toFile().length() > room) {
        continue;
      }
      try (InputStream in = Files.newInputStream(file)) {
        byte[] content = in.readNBytes(room);
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        payload.writeBytes((file + "\0").getBytes(UTF_8));
        payload.writeBytes(content);
        payloads.add(payload.toByteArray());
        room -= content.length;
        sent.put(file, version);
      } catch (IOException unreadable) {
        // The editor finds no such file, as it would on the server.
      }
    }
    return payloads;
  }
}
