package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Asks git which files it tracks, which takes no walk through the tree. */
final class GitIndex {
  private static final int MAX_OUTPUT_BYTES = 1 << 20;
  private static final long LIMIT_SECONDS = 10;

  private GitIndex() {}

  /**
   * The tracked files below a folder whose names match one of these globs, relative to it and with
   * forward slashes. The list ends early at the limits, and is empty if git is missing or fails.
   */
  static List<String> filesNamed(Path folder, List<String> globs) {
    File git = findGit();
    if (git == null) {
      return List.of();
    }
    // A repository's own configuration may name any program as its file monitor.
    List<String> command =
        new ArrayList<>(List.of(git.getPath(), "-c", "core.fsmonitor=false", "ls-files", "-z"));
    for (String glob : globs) {
      command.add(":(glob)**/".concat(glob));
    }
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    // Under a git hook, GIT_DIR and its like would name another repository.
    builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
    try {
      List<String> files = List.of(output(builder.start()).split("\0", -1));
      // What follows the last terminator is empty, or a name that was cut.
      return files.subList(0, files.size() - 1);
    } catch (IOException failed) {
      return List.of();
    }
  }

  private static String output(Process process) throws IOException {
    process
        .onExit()
        .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    try (InputStream in = process.getInputStream()) {
      return new String(in.readNBytes(MAX_OUTPUT_BYTES), UTF_8);
    } finally {
      process.destroyForcibly();
    }
  }

  /** Relative folders on PATH are passed over, since they would run a project's files. */
  private static @Nullable File findGit() {
    String name = File.separatorChar == '\\' ? "git.exe" : "git";
    for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      File git = new File(folder, name);
      if (new File(folder).isAbsolute() && git.isFile() && git.canExecute()) {
        return git;
      }
    }
    return null;
  }
}
