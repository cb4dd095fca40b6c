package dev.goplex.it;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.Outside;
import java.nio.file.Path;
import java.util.List;

/** Runs commands on a pseudo-terminal. Both of their streams then come as stdout. */
final class Terminals {
  private Terminals() {}

  /** {@code redirection} is in the shell's words, and may be empty. */
  static Command on(Command command, String redirection) {
    Outside.require(System.getProperty("os.name").equals("Linux"), "Linux's script", "bsdutils");
    String line =
        command.line().stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(joining(" "));
    return new Command(List.of(), command.folder(), command.environment(), command.onStart())
        .args(
            Outside.program("script", "bsdutils"), "-qefc", line + " " + redirection, "/dev/null");
  }

  /** Starts a command with its output going to a file, where a test can watch it grow. */
  static Child into(Path file, Command command) {
    return command.through("sh", "-c", "exec \"$@\" > \"$0\"", file.toString()).start();
  }
}
