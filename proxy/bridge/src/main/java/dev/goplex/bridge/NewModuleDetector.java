package dev.goplex.bridge;

import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Detects when a workspace appears in, above or below one of an editor's roots. */
final class NewModuleDetector {
  /**
   * A search below the roots can be slow, so the next one waits this many times as long as the last
   * one took.
   */
  private static final int PAUSE_FACTOR = 20;

  private final List<Path> roots;
  private final WorkspaceFinder finder;
  private long nextLookBelow = System.nanoTime();

  NewModuleDetector(List<Path> roots, WorkspaceFinder finder) {
    this.roots = roots;
    this.finder = finder;
  }

  /** The folder to work from, if a module has been made in or above a root. This is cheap. */
  @Nullable Path lookAbove() {
    for (Path root : roots) {
      if (WorkspaceFinder.nearest(root, "go.mod") != null
          || WorkspaceFinder.nearest(root, "go.work") != null) {
        return EditorRoots.firstInWorkspace(roots, finder);
      }
    }
    return null;
  }

  /**
   * Like {@link #lookAbove}, but also searches below the roots if the pause since the last such
   * search is over.
   */
  @Nullable Path look() {
    long begun = System.nanoTime();
    if (begun - nextLookBelow < 0) {
      return lookAbove();
    }
    Path found = EditorRoots.firstInWorkspace(roots, finder);
    long ended = System.nanoTime();
    nextLookBelow = ended + (ended - begun) * PAUSE_FACTOR;
    return found;
  }
}
