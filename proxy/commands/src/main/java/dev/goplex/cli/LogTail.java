package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines that have been appended to a log. It keeps the file open, so that the last lines
 * before a rotation are not lost.
 */
final class LogTail implements Closeable {
  private static final int LONGEST_LINE_BYTES = 1 << 20;

  private final Path log;
  private final Consumer<String> reader;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final ByteBuffer buffer = ByteBuffer.allocate(64 << 10);
  private @Nullable SeekableByteChannel file;
  private @Nullable Object identity;

  LogTail(Path log, Consumer<String> reader) {
    this.log = log;
    this.reader = reader;
  }

  void advance() throws IOException {
    // Check for rotation before reading. If the path already names a new file, the old file is
    // complete, and the read below gets all its lines.
    Object named = identityNow();
    drain();
    if (named == null || named.equals(identity)) {
      return;
    }
    close();
    try {
      file = Files.newByteChannel(log);
    } catch (NoSuchFileException betweenTwoFiles) {
      return;
    }
    if (named.equals(identityNow())) {
      identity = named;
      drain();
    } else {
      close();
    }
  }

  /** Closes the file, and first passes on any unfinished last line. */
  @Override
  public void close() throws IOException {
    flush();
    if (file != null) {
      file.close();
    }
    file = null;
    identity = null;
  }

  private @Nullable Object identityNow() throws IOException {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(log, BasicFileAttributes.class).fileKey(), log);
    } catch (NoSuchFileException notYet) {
      return null;
    }
  }

  private void drain() throws IOException {
    SeekableByteChannel open = file;
    if (open == null) {
      return;
    }
    if (open.size() < open.position()) {
      flush();
      open.position(0);
    }
    while (open.read(buffer.clear()) > 0) {
      for (int i = 0; i < buffer.position(); i++) {
        line.write(buffer.get(i));
        if (buffer.get(i) == '\n' || line.size() == LONGEST_LINE_BYTES) {
          flush();
        }
      }
    }
  }

  private void flush() {
    if (line.size() > 0) {
      reader.accept(line.toString(UTF_8));
      line.reset();
    }
  }
}
