package dev.goplex.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Polls for things that have no portable event, such as the end of a process that is not our child,
 * or the growth of a file.
 */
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
