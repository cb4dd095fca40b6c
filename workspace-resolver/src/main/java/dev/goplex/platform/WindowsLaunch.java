package dev.goplex.platform;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Runs goplex's own launcher on Windows. cmd.exe treats some characters that a path may hold as
 * special, so no path goes on the command line. The launcher is found through the working
 * directory, and its arguments are passed in the environment.
 */
public final class WindowsLaunch {
  private static final String MARKER = "--arguments-in-environment";
  private static final String VARIABLE = "GOPLEX_ARGUMENT_";

  private WindowsLaunch() {}

  /** Runs a subcommand of the launcher in {@code bin}. */
  public static ProcessBuilder of(Path bin, String subcommand, List<String> arguments) {
    ProcessBuilder builder = new ProcessBuilder().directory(bin.toFile());
    Map<String, String> environment = builder.environment();
    for (int index = 0; index < arguments.size(); index++) {
      environment.put(VARIABLE + index, arguments.get(index));
    }
    // A variable inherited from an earlier launch must not be read as one more argument.
    environment.remove(VARIABLE + arguments.size());
    // cmd.exe is named by its full path, because Windows would first look for it in this process's
    // working directory, which belongs to a project.
    String cmd =
        Objects.requireNonNullElse(System.getenv("ComSpec"), "C:\\Windows\\System32\\cmd.exe");
    return builder.command(cmd, "/d", "/c", ".\\goplex.cmd", subcommand, MARKER);
  }

  /**
   * Makes a launch return at once and leave the program running. The empty word is a window title.
   */
  public static ProcessBuilder detached(ProcessBuilder launch) {
    List<String> command = new ArrayList<>(launch.command());
    command.addAll(3, List.of("start", "", "/b", "cmd.exe", "/d", "/c"));
    return launch.command(command);
  }

  /** A program's arguments, with those that came in the environment. */
  public static List<String> arguments(String[] given, Map<String, String> environment) {
    List<String> arguments = new ArrayList<>(List.of(given));
    if (given.length > 0 && given[given.length - 1].equals(MARKER)) {
      arguments.remove(given.length - 1);
      for (int index = 0; environment.containsKey(VARIABLE + index); index++) {
        arguments.add(environment.get(VARIABLE + index));
      }
    }
    return arguments;
  }
}
