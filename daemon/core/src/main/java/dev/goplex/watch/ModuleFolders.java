package dev.goplex.watch;

import java.nio.file.Path;
import java.util.List;

/**
 * The modules that one search found in a repository. Fixtures and copies are left out: {@code
 * testdata}, {@code _x}, {@code .x}, {@code vendor}, {@code node_modules}, what git ignores, and
 * other worktrees.
 *
 * @param modules the folders that hold a {@code go.mod}, sorted by path
 * @param complete false if the search stopped at {@link #MAX_FOLDERS}
 */
public record ModuleFolders(List<Path> modules, boolean complete) {
  public static final int MAX_FOLDERS = 100_000;
}
