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
   * The first root in the params of {@code initialize} that leads to a workspace, as a real path;
   * null if none does. The working directory counts only for an editor that names no root at all.
   */
  static @Nullable Path folder(
      @Nullable Object params, Path workingDirectory, WorkspaceFinder finder) {
    List<String> uris = new ArrayList<>();
    for (Object folder : PlainJson.list(PlainJson.at(params, "workspaceFolders"))) {
      uris.add(PlainJson.text(PlainJson.at(folder, "uri")));
    }
    uris.add(PlainJson.text(PlainJson.at(params, "rootUri")));
    boolean named = false;
    for (String uri : uris) {
      named = named || !uri.isEmpty();
      Path found = inWorkspace(FileUris.toPath(uri), finder);
      if (found != null) {
        return found;
      }
    }
    String rootPath = PlainJson.text(PlainJson.at(params, "rootPath"));
    try {
      return named && rootPath.isEmpty()
          ? null
          : inWorkspace(workingDirectory.resolve(rootPath), finder);
    } catch (InvalidPathException impossible) {
      return null;
    }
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

  private static @Nullable Path inWorkspace(@Nullable Path root, WorkspaceFinder finder) {
    // An editor that was opened on one file may name that as its root.
    Path folder = root == null ? null : RealPaths.of(root);
    if (folder != null && folder.toFile().isFile()) {
      folder = folder.getParent();
    }
    return folder != null && folder.toFile().isDirectory() && finder.find(folder) != null
        ? folder
        : null;
  }
}
