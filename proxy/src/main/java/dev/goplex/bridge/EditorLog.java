package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code -v}, {@code -logfile} and {@code -rpc.trace} record: this editor's affairs, and no
 * other's.
 */
public final class EditorLog {
  private final @Nullable String file;
  private final boolean traces;
  private final boolean verbose;
  private volatile @Nullable PrintStream out;

  /** {@code file} is a path, {@code auto} for a new temporary file, or null for stderr. */
  public EditorLog(@Nullable String file, boolean traces, boolean verbose) {
    this.file = file;
    this.traces = traces;
    this.verbose = verbose;
  }

  /**
   * Begins the record. It waits for the workspace, since a private gopls writes the file itself.
   */
  void open() {
    out = System.err;
    try {
      if ("auto".equals(file)) {
        Path chosen = Files.createTempFile("goplex-lsp-", ".log");
        System.err.println(LspBridge.PROGRAM + ": logging to " + chosen);
        out = new PrintStream(chosen.toFile(), UTF_8);
      } else if (file != null) {
        out = new PrintStream(file, UTF_8);
      }
    } catch (IOException e) {
      System.err.println(
          LspBridge.PROGRAM + ": cannot write -logfile " + e.getMessage() + "; logging to stderr");
    }
  }

  void note(String text) {
    PrintStream open = out;
    if (verbose || (open != null && file != null)) {
      Objects.requireNonNullElse(open, System.err).println(LspBridge.PROGRAM + ": " + text);
    }
  }

  /** Records a message on one line. As in gopls's trace, {@code direction} is the editor's view. */
  void trace(String direction, byte[] message) {
    PrintStream open = out;
    if (traces && open != null) {
      String line = new String(message, UTF_8).replace('\n', ' ').replace('\r', ' ');
      open.println("[Trace - " + Instant.now() + "] " + direction + " " + line);
    }
  }
}
