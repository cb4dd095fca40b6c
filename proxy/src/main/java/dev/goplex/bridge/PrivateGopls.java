package dev.goplex.bridge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A gopls that is this process's alone, and ends with it. */
public final class PrivateGopls {
  private PrivateGopls() {}

  /** Runs a sub-command on this process's streams, and returns its exit code. */
  public static int run(Path gopls, List<String> arguments)
      throws IOException, InterruptedException {
    return start(gopls, arguments, ProcessBuilder.Redirect.INHERIT).waitFor();
  }

  /** {@code streams} is what becomes of its input and output. */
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
