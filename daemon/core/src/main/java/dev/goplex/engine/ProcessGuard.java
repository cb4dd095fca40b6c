package dev.goplex.engine;

import dev.goplex.loop.Internal;
import dev.goplex.platform.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends a process and all below it: when asked, and by itself if the daemon dies. For the second, a
 * shell waits on a pipe from the daemon, which closes even after SIGKILL. Its methods block.
 */
@Internal
public final class ProcessGuard {
  /** A parent is stopped first, so that it starts no more children while they are looked up. */
  private static final String SCRIPT =
      """
      trap '' INT TERM HUP
      end() {
        kill -STOP "$1" || return
        for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
        kill -9 "$1"
      }
      read word || { end "$1"; shift; rm -rf "$@"; }
      """;

  private final Process process;
  private final @Nullable Process shell;

  /** {@code litter} are the files and folders to delete if the daemon dies first. */
  public ProcessGuard(Process process, List<Path> litter) {
    this.process = process;
    shell = Platform.current() == Platform.WINDOWS ? null : startShell(process.pid(), litter);
  }

  public ProcessHandle process() {
    return process.toHandle();
  }

  /** Kills the process and its descendants, unless it has exited, and ends the guard. */
  public void kill() {
    List<ProcessHandle> children = process.isAlive() ? process.descendants().toList() : List.of();
    if (shell != null) {
      shell.toHandle().destroyForcibly();
    }
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    if (shell != null) {
      shell.onExit().join();
    }
    process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }

  private static @Nullable Process startShell(long pid, List<Path> litter) {
    List<String> command =
        new ArrayList<>(List.of("/bin/sh", "-c", SCRIPT, "goplex-guard", Long.toString(pid)));
    litter.forEach(path -> command.add(path.toString()));
    try {
      return new ProcessBuilder(command)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException noShell) {
      return null;
    }
  }
}
