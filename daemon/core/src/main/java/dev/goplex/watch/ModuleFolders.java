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
 * @param unmatchedFiles the Go files below {@code testdata} and {@code _x} folders, sorted by path
 * @param unmatchedVersion differs whenever one of those may have changed
 */
public record ModuleFolders(
    List<Path> modules, boolean complete, List<Path> unmatchedFiles, long unmatchedVersion) {
  public static final ModuleFolders NONE = new ModuleFolders(List.of(), true, List.of(), 0);
  public static final int MAX_FOLDERS = 100_000;
}
