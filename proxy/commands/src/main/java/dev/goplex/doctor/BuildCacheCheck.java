package dev.goplex.doctor;

import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import java.util.Map;
import java.util.Optional;

/**
 * Whether a repository's worktrees share Go's build cache. Without {@code -trimpath} a package's
 * folder is part of its key.
 */
final class BuildCacheCheck {
  private BuildCacheCheck() {}

  /** Empty if there is only one worktree. */
  static Optional<Finding> run(Workspace workspace, Map<String, String> environment) {
    Repository repository = Repository.of(workspace.root());
    String[] linked =
        repository == null
            ? null
            : repository
                .main()
                .resolve(
                    repository.main().resolve(".git").toFile().exists()
                        ? ".git/worktrees"
                        : "worktrees")
                .toFile()
                .list();
    if (linked == null || linked.length == 0) {
      return Optional.empty();
    }
    return Optional.of(
        GoEnv.value(environment, "GOFLAGS").matches("(.*\\s)?--?trimpath(=true)?(\\s.*)?")
            ? Finding.ok("build cache", "-trimpath lets the worktrees share it")
            : Finding.warn(
                "build cache",
                "each of the repository's worktrees compiles its packages anew",
                "add -trimpath to GOFLAGS, unless tests find their files by runtime.Caller"));
  }
}
