package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The client's read-only copies of files that only the server has, under their paths there. */
public record Mirror(Path root) {
  /** Stores the payload of a {@link Frame.Type#FILE} frame. */
  public void store(byte[] payload) throws IOException {
    int end = 0;
    while (end < payload.length && payload[end] != 0) {
      end++;
    }
    String name = new String(payload, 0, end, UTF_8);
    Path copy = Path.of(root.toString(), name).normalize();
    if (end == payload.length || !copy.startsWith(root) || copy.equals(root)) {
      throw new IOException("the server sent a file that does not belong in " + root);
    }
    byte[] content = Arrays.copyOfRange(payload, end + 1, payload.length);
    // Rewriting an equal copy would make an editor that has it open ask whether to reload.
    if (!copy.toFile().isFile() || !Arrays.equals(Files.readAllBytes(copy), content)) {
      PrivateFiles.publish(copy, content);
    }
    markUsed();
    if (!copy.toFile().setReadOnly()) {
      throw new IOException(copy + " cannot be made read-only");
    }
  }

  /** Keeps the mirror from being pruned for another 30 days. */
  void markUsed() {
    root.toFile().setLastModified(System.currentTimeMillis());
  }
}
