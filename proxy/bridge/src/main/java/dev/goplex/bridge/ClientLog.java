package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes what {@code -v}, {@code --trace}, {@code -logfile} and {@code -rpc.trace} ask for. It
 * covers only this bridge's client, never the daemon's other clients.
 */
public final class ClientLog {
  private final String program;
  private final @Nullable String file;
  private final @Nullable Tracing tracing;
  private final boolean verbose;
  private volatile @Nullable PrintStream out;
  private volatile @Nullable TraceFile trace;

  /** {@code file} is a path, {@code auto} for a new temporary file, or null for stderr. */
  public ClientLog(
      String program, @Nullable String file, @Nullable Tracing tracing, boolean verbose) {
    this.program = program;
    this.file = file;
    this.tracing = tracing;
    this.verbose = verbose;
  }

  /**
   * Opens the log and the trace. For an editor this waits until the workspace is known, because a
   * private gopls writes the log file itself.
   */
  void open() {
    out = System.err;
    try {
      if ("auto".equals(file)) {
        Path chosen = Files.createTempFile("goplex-lsp-", ".log");
        say("logging to " + chosen);
        out = new PrintStream(chosen.toFile(), UTF_8);
      } else if (file != null) {
        out = new PrintStream(file, UTF_8);
      }
    } catch (IOException e) {
      say("cannot write -logfile " + e.getMessage() + "; logging to stderr");
    }
    if (tracing != null && tracing.toState()) {
      try {
        TraceFile opened = new TraceFile(tracing.state().traces(), program, TraceFile.MAX_BYTES);
        trace = opened;
        say("tracing to " + opened.path);
      } catch (IOException e) {
        giveUpTrace(e);
      }
    }
  }

  /** Notes that the editor gets a private gopls, whose messages are not traced. */
  void handOver() {
    note("the editor's folders are in no Go module, so it gets a private gopls");
    if (tracing != null && tracing.toState()) {
      say("--trace records nothing outside a Go module; use -rpc.trace, which gopls gets");
    }
  }

  void note(String text) {
    PrintStream open = out;
    if (verbose || (open != null && file != null)) {
      Objects.requireNonNullElse(open, System.err).println(program + ": " + text);
    }
  }

  /** Records a message on one line. As in gopls's trace, {@code direction} is the client's view. */
  void trace(String direction, byte[] message) {
    PrintStream open = out;
    if (tracing == null || open == null) {
      return;
    }
    String line = tracing.line(direction, message);
    if (tracing.toLog()) {
      open.print(line);
    }
    TraceFile own = trace;
    try {
      if (own != null) {
        own.write(line.getBytes(UTF_8));
      }
    } catch (IOException e) {
      giveUpTrace(e);
    }
  }

  private void giveUpTrace(IOException cause) {
    trace = null;
    say("cannot write the trace (" + cause.getMessage() + "); going on without it");
  }

  private void say(String text) {
    System.err.println(program + ": " + text);
  }
}
