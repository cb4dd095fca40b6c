package dev.goplex.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what no portable event announces: the end of another's process, a file's growth. */
final class Polling {
  interface Condition {
    boolean holds() throws IOException;
  }

  private Polling() {}

  /** Returns once the condition holds, which is tried at once and then after each pause. */
  static void until(Condition condition, Duration pause) throws IOException, InterruptedException {
    while (!condition.holds()) {
      LockSupport.parkNanos(pause.toNanos());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
  }
}
