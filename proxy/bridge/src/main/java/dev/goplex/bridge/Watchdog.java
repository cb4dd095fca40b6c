package dev.goplex.bridge;

import dev.goplex.platform.Platform;
import java.io.File;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The bridge's one timer. It ends the process when its parent dies, though stdin may stay open. */
final class Watchdog implements Runnable {
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long ORDINARY_HEAP = 16 << 20;

  /** How often the full check is made regardless, in case the parent's pid has been reused. */
  private static final int TICKS_BETWEEN_CHECKS = 60;

  private final long parent = parent();
  private final Runnable tick;

  private Watchdog(Runnable tick) {
    this.tick = tick;
  }

  /** Starts the timer, which also runs {@code tick}. */
  static void start(Runnable tick) {
    Thread thread = new Thread(new Watchdog(tick), "watchdog");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run() {
    long heapAtLastGc = ORDINARY_HEAP;
    // Looking up the parent process is much of an idle bridge's cost, so most ticks only test that
    // this file exists. The file vanishes as soon as the parent exits, even while it is a zombie.
    Path proc = Platform.current().proc(parent + "/root");
    File parentFile = proc == null ? null : proc.toFile();
    for (long ticks = 1; ; ticks++) {
      LockSupport.parkNanos(PERIOD_NANOS);
      boolean parentMayBeGone =
          parentFile == null || ticks % TICKS_BETWEEN_CHECKS == 0 || !parentFile.exists();
      if (parentMayBeGone && parent() != parent) {
        System.exit(0);
      }
      tick.run();
      // A large message grows the heap, and only a full collection gives that back.
      long heap = Runtime.getRuntime().totalMemory();
      if (heap > ORDINARY_HEAP && heap != heapAtLastGc) {
        System.gc();
        heapAtLastGc = heap;
      }
    }
  }

  static long parent() {
    ProcessHandle parent = ProcessHandle.current().parent().orElse(null);
    return parent == null ? 0 : parent.pid();
  }
}
