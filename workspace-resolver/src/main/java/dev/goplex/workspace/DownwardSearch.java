package dev.goplex.workspace;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Looks below a folder for Go code, at any depth. It lists at most {@value #MAX_ENTRIES} entries,
 * and asks git's index only if that was not enough. It follows no link, and enters no fixtures,
 * vendored copies or linked worktrees.
 */
final class DownwardSearch {
  private static final int MAX_ENTRIES = 2000;

  /** Whether Go files are sought, rather than modules. */
  private final boolean forSources;

  private final Path top;
  private boolean leftFoldersOut;

  private DownwardSearch(Path top, boolean forSources) {
    this.top = top;
    this.forSources = forSources;
  }

  /** The shallowest folder with a go.mod or a go.work; the first by name among equals. */
  static @Nullable Path firstModule(Path top) {
    return new DownwardSearch(top, false).find();
  }

  /** Whether there is a Go file that belongs to no module below the folder. */
  static boolean hasSourcesOutsideModules(Path top) {
    return new DownwardSearch(top, true).find() != null;
  }

  private @Nullable Path find() {
    Path found = onDisk();
    return found == null && leftFoldersOut && Repository.of(top) != null ? inGitIndex() : found;
  }

  private @Nullable Path onDisk() {
    int budget = MAX_ENTRIES;
    Queue<File> folders = new ArrayDeque<>();
    for (File folder = top.toFile(); folder != null; folder = folders.poll()) {
      String[] names = folder.list();
      if (names == null || names.length > budget) {
        leftFoldersOut |= names != null;
        continue;
      }
      budget -= names.length;
      Arrays.sort(names);
      for (String name : names) {
        File child = new File(folder, name);
        if (forSources && isSource(child)) {
          return folder.toPath();
        }
        if (mayEnter(child)) {
          if (!isModule(child)) {
            folders.add(child);
          } else if (!forSources) {
            return child.toPath();
          }
        }
      }
    }
    return null;
  }

  private @Nullable Path inGitIndex() {
    Path best = null;
    List<String> globs = forSources ? List.of("*.go") : List.of("go.mod", "go.work");
    for (String name : GitIndex.filesNamed(top, globs)) {
      Path folder = reachableFolderOf(name);
      if (folder != null && forSources) {
        return folder;
      }
      if (folder != null && (best == null || folder.getNameCount() < best.getNameCount())) {
        best = folder;
      }
    }
    return best;
  }

  /** The folder of a tracked file, if the file is on disk and a walk would have come to it. */
  private @Nullable Path reachableFolderOf(String tracked) {
    String[] parts = tracked.split("/", -1);
    File folder = top.toFile();
    for (int i = 0; i < parts.length - 1; i++) {
      folder = new File(folder, parts[i]);
      if (!mayEnter(folder) || (forSources && isModule(folder))) {
        return null;
      }
    }
    File file = new File(folder, parts[parts.length - 1]);
    return (forSources ? isSource(file) : file.isFile()) ? folder.toPath() : null;
  }

  private static boolean mayEnter(File folder) {
    try {
      return !WorkspaceFinder.isIgnoredFolder(folder.getName())
          && !folder.getName().equals("vendor")
          && folder.isDirectory()
          && !Files.isSymbolicLink(folder.toPath())
          && !Repository.isLinkedWorktree(folder.toPath());
    } catch (InvalidPathException notInThisLocale) {
      return false;
    }
  }

  private static boolean isModule(File folder) {
    return new File(folder, "go.mod").isFile() || new File(folder, "go.work").isFile();
  }

  private static boolean isSource(File file) {
    String name = file.getName();
    return name.endsWith(".go") && !WorkspaceFinder.isIgnoredFolder(name) && file.isFile();
  }
}
