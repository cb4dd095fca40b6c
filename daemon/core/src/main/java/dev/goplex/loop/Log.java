package dev.goplex.loop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.goplex.counters.Counters;
import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** One line per event, in a file that rotates. Any thread may log, and none waits for the disk. */
public final class Log {
  private static final long MAX_FILE_BYTES = 4 << 20;
  private static final int MAX_LINE_CHARS = 2000;
  private static final int MAX_BACKLOG = 10_000;

  /** A request that has been answered. */
  public record Served(Instant at, String client, String what, Duration time, boolean failed) {}

  public final Counters counters = new Counters();
  public final Recent<String> events = new Recent<>();
  public final Recent<Served> requests = new Recent<>();

  private final Path file;
  private final boolean echo;
  private final Executor writer = Loop.serial("log");
  private final AtomicInteger backlog = new AtomicInteger();

  /** With {@code echo}, lines also go to standard error. */
  public Log(Path file, boolean echo) {
    this.file = file;
    this.echo = echo;
  }

  public void event(String text) {
    if (backlog.get() < MAX_BACKLOG) {
      backlog.incrementAndGet();
      String line = Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + printable(text) + "\n";
      events.add(line);
      writer.execute(() -> write(line));
    }
  }

  /**
   * The message to show a user for an error. For a bug, the stack trace goes to the log and the
   * message points there.
   */
  public String explain(Throwable error) {
    Throwable cause = Failure.cause(error);
    if (cause instanceof Failure) {
      return String.valueOf(cause.getMessage());
    }
    if (cause instanceof UncheckedIOException wrapped) {
      return describe(requireNonNull(wrapped.getCause()));
    }
    if (cause instanceof IOException failure) {
      return describe(failure);
    }
    if (cause instanceof CancellationException) {
      return "the request was cancelled";
    }
    counters.internalError(cause);
    event("internal error: " + cause + " at " + Arrays.toString(cause.getStackTrace()));
    return "internal error in goplex ("
        + cause.getClass().getSimpleName()
        + "); see \"goplex logs\"";
  }

  /**
   * A failure of input or output in a user's words. Java tells some causes only by a class's name.
   */
  public static String describe(IOException failure) {
    String cause =
        failure instanceof NoSuchFileException
            ? ": no such file or folder"
            : failure instanceof AccessDeniedException ? ": permission denied" : "";
    return requireNonNullElse(failure.getMessage(), "a connection or a file was closed") + cause;
  }

  /** Waits, briefly, until all that was logged is written. */
  public void flush() {
    CompletableFuture.runAsync(() -> {}, writer)
        .completeOnTimeout(null, 2, TimeUnit.SECONDS)
        .join();
  }

  /**
   * Replaces control characters, so that text from outside can neither forge a log line nor control
   * a terminal.
   */
  private static String printable(String text) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), MAX_LINE_CHARS); i++) {
      char c = text.charAt(i);
      line.append(Character.isISOControl(c) ? ' ' : c);
    }
    return line.toString();
  }

  private void write(String line) {
    backlog.decrementAndGet();
    if (echo) {
      System.err.print(line);
    }
    try {
      if (file.toFile().length() > MAX_FILE_BYTES) {
        Files.move(
            file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.ATOMIC_MOVE);
      }
      // If the state folder has been deleted, logging must not create it again.
      if (Files.isDirectory(requireNonNull(file.getParent()))) {
        try (FileChannel out = PrivateFiles.open(file, StandardOpenOption.APPEND)) {
          out.write(ByteBuffer.wrap(line.getBytes(UTF_8)));
        }
      }
    } catch (IOException diskFull) {
      // Service goes on without a log.
    }
  }
}
