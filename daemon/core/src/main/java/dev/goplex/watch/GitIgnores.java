package dev.goplex.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.goplex.loop.Loop;
import dev.goplex.toolchain.Executables;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Asks git which folders it ignores, and remembers the answers. */
final class GitIgnores {
  private static final long LIMIT_SECONDS = 30;

  private final Set<Path> ignored = new HashSet<>();
  private final Set<Path> known = new HashSet<>();

  /** Those of the folders that the work tree at {@code top} ignores; none if git cannot be run. */
  Set<Path> among(Path top, List<Path> folders) {
    List<Path> unknown = folders.stream().filter(known::add).toList();
    if (!unknown.isEmpty()) {
      ignored.addAll(ask(top, unknown));
    }
    return folders.stream().filter(ignored::contains).collect(toSet());
  }

  /** Forgets the answers for all folders but these. */
  void keepOnly(Set<Path> folders) {
    known.retainAll(folders);
    ignored.retainAll(folders);
  }

  private static List<Path> ask(Path top, List<Path> folders) {
    Path program = Executables.find(System.getenv("PATH"), "git");
    if (program == null) {
      return List.of();
    }
    // core.fsmonitor is turned off, because a repository's own configuration could make git run any
    // program through it.
    ProcessBuilder builder =
        new ProcessBuilder(
                program.toString(), "-c", "core.fsmonitor=false", "check-ignore", "-z", "--stdin")
            .directory(top.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().keySet().removeAll(Set.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"));
    // Without the "./", git would read a leading colon as pathspec magic.
    byte[] names =
        folders.stream()
            .map(folder -> "./" + top.relativize(folder) + '\0')
            .collect(joining())
            .getBytes(UTF_8);
    try {
      Process git = builder.start();
      git.onExit()
          .completeOnTimeout(git, LIMIT_SECONDS, TimeUnit.SECONDS)
          .thenAccept(late -> late.toHandle().destroyForcibly());
      // git writes answers while it reads, and would block on a full pipe. So its input is written
      // from another thread.
      Loop.threads("git").newThread(() -> feed(git, names)).start();
      try (InputStream answers = git.getInputStream()) {
        return Stream.of(new String(answers.readAllBytes(), UTF_8).split("\0", -1))
            .filter(name -> !name.isEmpty())
            .map(name -> top.resolve(name).normalize())
            .toList();
      }
    } catch (IOException noGit) {
      return List.of();
    }
  }

  private static void feed(Process git, byte[] names) {
    try (OutputStream in = git.getOutputStream()) {
      in.write(names);
    } catch (IOException refused) {
      // git has exited, so nothing more counts as ignored.
    }
  }
}
