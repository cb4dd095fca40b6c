package dev.goplex.bridge;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The bridge's one timer. It ends the process when its parent dies, though stdin may stay open. */
final class Watchdog implements Runnable {
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long ORDINARY_HEAP = 16 << 20;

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
    long settled = ORDINARY_HEAP;
    while (true) {
      LockSupport.parkNanos(PERIOD_NANOS);
      if (parent() != parent) {
        System.exit(0);
      }
      tick.run();
      // A large message grows the heap, and only a full collection gives that back.
      long heap = Runtime.getRuntime().totalMemory();
      if (heap > ORDINARY_HEAP && heap != settled) {
        System.gc();
        settled = heap;
      }
    }
  }

  private static long parent() {
    ProcessHandle parent = ProcessHandle.current().parent().orElse(null);
    return parent == null ? 0 : parent.pid();
  }
}
