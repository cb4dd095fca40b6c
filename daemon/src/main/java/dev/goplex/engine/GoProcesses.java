package dev.goplex.engine;

import dev.goplex.toolchain.BuildEnvironment;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Prepares the processes of the Go toolchain, free of the environment of the daemon's starter. */
public final class GoProcesses {
  private GoProcesses() {}

  /** A process that finds {@code go} first on its PATH, and has no build variable set. */
  public static ProcessBuilder builder(Path go, List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(BuildEnvironment::isBuildVariable);
    environment.merge(
        "PATH", String.valueOf(go.getParent()), (rest, first) -> first + File.pathSeparator + rest);
    environment.remove("PWD");
    // A client that sets it has it in its GOENV.
    environment.remove("XDG_CONFIG_HOME");
    return builder;
  }
}
