package dev.goplex.bridge;

import dev.goplex.wire.FileUris;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the folder that an editor works from. */
final class EditorRoots {
  private EditorRoots() {}

  /**
   * The roots in the params of {@code initialize}, as real paths. The working directory counts only
   * for an editor that names no root at all.
   */
  static List<Path> all(@Nullable Object params, Path workingDirectory) {
    List<String> uris = new ArrayList<>();
    for (Object folder : PlainJson.list(PlainJson.at(params, "workspaceFolders"))) {
      uris.add(PlainJson.text(PlainJson.at(folder, "uri")));
    }
    uris.add(PlainJson.text(PlainJson.at(params, "rootUri")));
    List<Path> roots = new ArrayList<>();
    boolean named = false;
    for (String uri : uris) {
      named = named || !uri.isEmpty();
      add(FileUris.toPath(uri), roots);
    }
    String rootPath = PlainJson.text(PlainJson.at(params, "rootPath"));
    try {
      if (!named || !rootPath.isEmpty()) {
        add(workingDirectory.resolve(rootPath), roots);
      }
    } catch (InvalidPathException impossible) {
      // A rootPath that is not a valid path is ignored.
    }
    return roots;
  }

  /** The first root that leads to a workspace; null if none does. */
  static @Nullable Path firstInWorkspace(List<Path> roots, WorkspaceFinder finder) {
    for (Path root : roots) {
      if (root.toFile().isDirectory() && finder.find(root) != null) {
        return root;
      }
    }
    return null;
  }

  /** The first root as the editor spells it, for a daemon whose disk is not this one. */
  static Path first(@Nullable Object params, Path workingDirectory) {
    List<?> folders = PlainJson.list(PlainJson.at(params, "workspaceFolders"));
    Object uri =
        folders.isEmpty() ? PlainJson.at(params, "rootUri") : PlainJson.at(folders.get(0), "uri");
    Path root = FileUris.toPath(PlainJson.text(uri));
    try {
      return root != null
          ? root
          : workingDirectory.resolve(PlainJson.text(PlainJson.at(params, "rootPath")));
    } catch (InvalidPathException impossible) {
      return workingDirectory;
    }
  }

  private static void add(@Nullable Path root, List<Path> roots) {
    // An editor that was opened on one file may name that as its root.
    Path folder = root == null ? null : RealPaths.of(root);
    if (folder != null && folder.toFile().isFile()) {
      folder = folder.getParent();
    }
    if (folder != null && !roots.contains(folder)) {
      roots.add(folder);
    }
  }
}
