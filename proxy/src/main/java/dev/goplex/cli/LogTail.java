package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads what a log has gained, by whole lines, and starts over when the log is rotated. */
final class LogTail {
  private static final int LONGEST_LINE_BYTES = 1 << 20;

  private final Path log;
  private final Consumer<String> reader;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private @Nullable Object identity;
  private long position;

  LogTail(Path log, Consumer<String> reader) {
    this.log = log;
    this.reader = reader;
  }

  void advance() throws IOException {
    try (SeekableByteChannel file = Files.newByteChannel(log)) {
      Object now = Files.readAttributes(log, BasicFileAttributes.class).fileKey();
      if (!Objects.equals(now, identity) || file.size() < position) {
        flush();
        identity = now;
        position = 0;
      }
      InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(position)));
      for (int next = in.read(); next >= 0; next = in.read()) {
        position++;
        line.write(next);
        if (next == '\n' || line.size() == LONGEST_LINE_BYTES) {
          flush();
        }
      }
    } catch (NoSuchFileException notYet) {
      // The daemon has not started, or is between two files.
    }
  }

  /** Passes on a line that has no end yet. */
  void flush() {
    if (line.size() > 0) {
      reader.accept(line.toString(UTF_8));
      line.reset();
    }
  }
}
