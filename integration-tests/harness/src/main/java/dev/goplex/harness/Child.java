package dev.goplex.harness;

import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** A started process. Its stderr is collected; its stdout is left to the caller. */
public final class Child {
  private final Process process;
  private final String commandLine;
  private final Capture stderr;

  Child(Process process, String commandLine) {
    this.process = process;
    this.commandLine = commandLine;
    this.stderr = new Capture(process.getErrorStream());
  }

  public Process process() {
    return process;
  }

  /** What it has written so far; all of it once it has ended. */
  public String stderr() {
    return process.isAlive() ? stderr.soFar() : stderr.whole();
  }

  public synchronized void write(byte[] bytes) {
    try {
      process.getOutputStream().write(bytes);
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new AssertionError("cannot write to " + this, e);
    }
  }

  public void endInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException gone) {
      // It has ended already, which is as good.
    }
  }

  /** Waits for the end and gives the exit code. */
  public int awaitExit() {
    if (!Unchecked.get(() -> process.waitFor(Patience.LIMIT.toMillis(), TimeUnit.MILLISECONDS))) {
      throw new AssertionError("still running: " + this);
    }
    return process.exitValue();
  }

  @Override
  public String toString() {
    return commandLine + " (pid " + process.pid() + "), whose stderr is:\n" + stderr.soFar();
  }
}
