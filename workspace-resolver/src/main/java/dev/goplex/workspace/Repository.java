package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A git work tree.
 *
 * @param top the top of this work tree
 * @param main the top of the main work tree, or the bare repository: the same for all worktrees
 */
public record Repository(Path top, Path main) {

  /** The work tree that a real path lies in. */
  public static @Nullable Repository of(Path path) {
    for (Path folder = path; folder != null; folder = folder.getParent()) {
      File git = new File(folder.toFile(), ".git");
      if (git.exists()) {
        return new Repository(folder, git.isFile() ? mainOf(folder) : folder);
      }
    }
    return null;
  }

  /** The root of a workspace's project: where the workspace stands in the main work tree. */
  public static Path projectRoot(Workspace workspace) {
    Repository repository = of(workspace.root());
    return repository == null
        ? workspace.root()
        : repository.main.resolve(repository.top.relativize(workspace.root()));
  }

  /** Whether a folder is the top of a work tree that {@code git worktree add} made. */
  public static boolean isLinkedWorktree(Path folder) {
    return new File(folder.toFile(), ".git").isFile() && !mainOf(folder).equals(folder);
  }

  private static Path mainOf(Path top) {
    try {
      String link = firstLine(top.resolve(".git"));
      if (!link.startsWith("gitdir:")) {
        return top;
      }
      Path gitDir = top.resolve(link.substring("gitdir:".length()).trim());
      // Only a linked worktree has this file; a submodule is a repository of its own.
      Path common = RealPaths.of(gitDir.resolve(firstLine(gitDir.resolve("commondir"))));
      return common.endsWith(".git") ? requireNonNull(common.getParent()) : common;
    } catch (IOException | InvalidPathException notLinked) {
      return top;
    }
  }

  private static String firstLine(Path file) throws IOException {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(in.readNBytes(8192), UTF_8).split("\n", -1)[0].trim();
    }
  }
}
