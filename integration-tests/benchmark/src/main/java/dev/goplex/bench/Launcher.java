package dev.goplex.bench;

import dev.goplex.harness.Sandbox;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import picocli.CommandLine;

/** What the benchmark and the demo share: exit codes, plain errors, and cleaning up. */
final class Launcher {
  private Launcher() {}

  static void run(CommandLine command, String[] arguments) {
    try {
      System.exit(
          command
              .setExecutionExceptionHandler((failure, line, parsed) -> report(command, failure))
              .execute(arguments));
    } catch (AssertionError failure) {
      System.exit(report(command, failure));
    }
  }

  /** A daemon is out of Ctrl-C's reach, so a signal closes the sandbox too. */
  static void inSandbox(Consumer<Sandbox> work) {
    Sandbox sandbox = new Sandbox();
    Closer closer = new Closer(sandbox);
    Runtime.getRuntime().addShutdownHook(new Thread(closer::closeOnSignal));
    try (closer) {
      work.accept(sandbox);
    }
  }

  private static int report(CommandLine command, Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    System.err.println(
        command.getCommandName() + ": " + Objects.requireNonNullElse(cause.getMessage(), cause));
    return 1;
  }

  /** Closes a sandbox once, for whichever thread comes first. */
  private static final class Closer implements AutoCloseable {
    private final Sandbox sandbox;
    private boolean closed;

    Closer(Sandbox sandbox) {
      this.sandbox = sandbox;
    }

    @Override
    public synchronized void close() {
      if (!closed) {
        closed = true;
        sandbox.close();
      }
    }

    void closeOnSignal() {
      try {
        close();
      } catch (AssertionError | UncheckedIOException | IllegalStateException uninstalled) {
        // Another hook is deleting "goplex stop". The sandbox has killed the processes instead.
      }
    }
  }
}
