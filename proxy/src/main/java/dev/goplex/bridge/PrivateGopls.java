package dev.goplex.bridge;

import dev.goplex.wire.LspHeaders;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A gopls that is this process's alone, and ends with it. */
public final class PrivateGopls {
  private static final long GRACE_SECONDS = 3;

  private PrivateGopls() {}

  /** Runs a sub-command on this process's streams, and returns its exit code. */
  public static int run(Path gopls, List<String> arguments)
      throws IOException, InterruptedException {
    return start(gopls, arguments, ProcessBuilder.Redirect.INHERIT).waitFor();
  }

  /**
   * Serves an editor whose {@code initialize} has been read already. gopls writes straight to it.
   */
  static int serve(Path gopls, List<String> flags, byte[] initialize, Stdio editor)
      throws IOException, InterruptedException {
    Process process = start(gopls, flags, ProcessBuilder.Redirect.PIPE);
    Thread feeder = new Thread(() -> feed(process, initialize, editor), "feeder");
    feeder.setDaemon(true);
    feeder.start();
    return process.waitFor();
  }

  private static Process start(Path gopls, List<String> arguments, ProcessBuilder.Redirect input)
      throws IOException {
    List<String> command = new ArrayList<>(arguments);
    command.add(0, gopls.toString());
    Process process = new ProcessBuilder(command).inheritIO().redirectInput(input).start();
    // SIGKILL runs no hook, but then a serving gopls sees the end of its input.
    Runtime.getRuntime().addShutdownHook(new Thread(process.toHandle()::destroy));
    return process;
  }

  private static void feed(Process process, byte[] initialize, Stdio editor) {
    try (OutputStream input = process.getOutputStream()) {
      input.write(LspHeaders.of(initialize));
      input.write(initialize);
      editor.copyRest(input);
    } catch (IOException ended) {
      // gopls has exited, and its exit code tells how.
    }
    try {
      if (!process.waitFor(GRACE_SECONDS, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    } catch (InterruptedException exiting) {
      Thread.currentThread().interrupt();
    }
  }
}
