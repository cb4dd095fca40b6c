package dev.goplex.it;

import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;

/** Signals to the processes of a test's own sandbox. */
final class Signals {
  private Signals() {}

  static void kill(long pid) {
    ProcessHandle.of(pid).orElseThrow().destroyForcibly();
    Processes.awaitEnd(pid);
  }

  /** Makes a process hang, so that what it is asked from now on stays in flight. */
  static void freeze(Sandbox sandbox, long pid) {
    sandbox.command("sh", "-c", "kill -STOP " + pid).run().orFail();
  }
}
