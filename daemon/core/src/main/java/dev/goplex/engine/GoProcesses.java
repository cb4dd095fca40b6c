package dev.goplex.engine;

import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.toolchain.CompilerPath;
import dev.goplex.wire.Preface;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Prepares processes of the Go toolchain. They do not inherit the build variables of whichever
 * client started the daemon.
 */
public final class GoProcesses {
  private static final String STARTERS_PATH =
      CompilerPath.neutral(System.getenv().getOrDefault("PATH", ""));

  private GoProcesses() {}

  /** A process that finds {@code go} first on its PATH, and has no build variable set. */
  public static ProcessBuilder builder(Path go, List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(BuildEnvironment::isBuildVariable);
    environment.put("PATH", searchPath(go));
    environment.remove("PWD");
    environment.remove(Preface.FIRST_CLIENT);
    return builder;
  }

  /** Whether the user has told Go programs how to collect garbage, so that goplex must not. */
  public static boolean hasOwnCollectorSettings() {
    return System.getenv("GOGC") != null || System.getenv("GOMEMLIMIT") != null;
  }

  /** The PATH that {@link #builder} sets. */
  public static String searchPath(Path go) {
    return go.getParent() + File.pathSeparator + STARTERS_PATH;
  }
}
