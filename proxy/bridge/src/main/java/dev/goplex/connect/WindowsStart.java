package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.platform.WindowsLaunch;
import dev.goplex.wire.DaemonRecord;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Starts a daemon on Windows. The launcher's cmd.exe keeps the daemon's output open, so the end of
 * that output cannot signal that the daemon is ready. The output goes to a file instead, and a new
 * record shows that the daemon listens.
 */
final class WindowsStart {
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final Path record;
  private final Path output;
  private final @Nullable DaemonRecord stale;

  WindowsStart(Path record, Path output) {
    this.record = record;
    this.output = output;
    stale = DaemonRecord.read(record);
  }

  /** As {@link #outcome}; null if there is none in time. */
  @Nullable String run(ProcessBuilder launch, long seconds) throws IOException {
    WindowsLaunch.detached(launch)
        .redirectErrorStream(true)
        .redirectOutput(output.toFile())
        .start()
        .getOutputStream()
        .close();
    long begun = System.nanoTime();
    String outcome = outcome();
    while (outcome == null && System.nanoTime() - begun < TimeUnit.SECONDS.toNanos(seconds)) {
      LockSupport.parkNanos(PAUSE_NANOS);
      outcome = outcome();
    }
    return outcome;
  }

  /**
   * Empty once the daemon listens, its complaint once that is a whole line, and null until then.
   */
  @Nullable String outcome() throws IOException {
    DaemonRecord published = DaemonRecord.read(record);
    if (published != null && !published.equals(stale)) {
      return "";
    }
    try (InputStream in = new FileInputStream(output.toFile())) {
      String said = new String(in.readNBytes(4096), UTF_8).stripLeading();
      return said.contains("\n") ? said.trim() : null;
    }
  }
}
