package dev.goplex.daemon;

import dev.goplex.workspace.Repository;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;

/** Tells from git's own files whether people or agents work in several worktrees of a project. */
final class ActiveWorktrees {
  private static final Duration RECENT = Duration.ofDays(1);

  /** With the main one, that makes three. */
  private static final int MANY_LINKED = 2;

  private ActiveWorktrees() {}

  /** Whether git has lately made or written several linked worktrees. Blocks. */
  static boolean areMany(Path project, Instant now) {
    Repository repository = Repository.of(project);
    Path main = repository == null ? project : repository.main();
    long since = now.minus(RECENT).toEpochMilli();
    // A bare repository has no .git folder.
    return Stream.of(main.resolve(".git/worktrees"), main.resolve("worktrees"))
            .flatMap(folder -> Stream.ofNullable(folder.toFile().listFiles()).flatMap(Stream::of))
            .filter(worktree -> new File(worktree, "index").lastModified() > since)
            .count()
        >= MANY_LINKED;
  }
}
