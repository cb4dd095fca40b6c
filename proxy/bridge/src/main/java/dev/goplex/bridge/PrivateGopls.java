package dev.goplex.bridge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a gopls that only this process uses, and that ends with this process. */
public final class PrivateGopls {
  private PrivateGopls() {}

  /** Runs a sub-command on this process's streams, and returns its exit code. */
  public static int run(Path gopls, List<String> arguments)
      throws IOException, InterruptedException {
    return start(gopls, arguments, ProcessBuilder.Redirect.INHERIT).waitFor();
  }

  /** Starts gopls, with its input and output redirected as {@code streams} says. */
  static Process start(Path gopls, List<String> arguments, ProcessBuilder.Redirect streams)
      throws IOException {
    List<String> command = new ArrayList<>(arguments);
    command.add(0, gopls.toString());
    Process process =
        new ProcessBuilder(command)
            .inheritIO()
            .redirectInput(streams)
            .redirectOutput(streams)
            .start();
    // SIGKILL runs no hook, but then a serving gopls sees the end of its input.
    Runtime.getRuntime().addShutdownHook(new Thread(process.toHandle()::destroy));
    return process;
  }
}
