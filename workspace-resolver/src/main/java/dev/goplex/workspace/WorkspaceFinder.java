package dev.goplex.workspace;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the workspace of a folder, under one client's environment. */
public final class WorkspaceFinder {
  private final Map<String, String> environment;

  public WorkspaceFinder(Map<String, String> environment) {
    this.environment = environment;
  }

  /**
   * The folder from which a client works: the first of its working directory and the folders that
   * agents name in the environment which leads to a workspace.
   */
  public @Nullable Path clientFolder(Path workingDirectory) {
    List<String> candidates = new ArrayList<>();
    // Cursor starts servers in the home folder, where a stray go.mod is not the project.
    if (environment.getOrDefault("WORKSPACE_FOLDER_PATHS", "").isEmpty()
        || !GoEnv.isTooWide(environment, RealPaths.of(workingDirectory))) {
      candidates.add(workingDirectory.toString());
    }
    candidates.add(environment.getOrDefault("CLAUDE_PROJECT_DIR", ""));
    Collections.addAll(
        candidates, environment.getOrDefault("WORKSPACE_FOLDER_PATHS", "").split(",", -1));
    for (String candidate : candidates) {
      if (!candidate.isEmpty() && new File(candidate).isDirectory()) {
        Path folder = RealPaths.of(Path.of(candidate));
        if (find(folder) != null) {
          return folder;
        }
      }
    }
    return null;
  }

  /**
   * The workspace that contains a real folder. If there is none and the folder is in a git work
   * tree, the first workspace below the folder.
   */
  public @Nullable Workspace find(Path folder) {
    Workspace enclosing = enclosing(folder);
    if (enclosing != null || !mayLookDown(folder)) {
      return enclosing;
    }
    Path below = DownwardSearch.firstModule(folder);
    return below == null ? null : enclosing(below);
  }

  /**
   * The workspace that contains a real path. A workspace with no {@code go.mod} and no marked root
   * can be found only from a folder, not from a file: see {@link ModulelessProjects}.
   */
  public @Nullable Workspace enclosing(Path path) {
    Path module = nearest(path, "go.mod");
    Path workFile = workFile(path);
    if (workFile != null) {
      Path folder = requireNonNull(workFile.getParent());
      // GOWORK may lead through a link.
      Path root = path.startsWith(folder) ? folder : RealPaths.of(folder);
      boolean applies =
          (module == null || (root.startsWith(module) && !root.equals(module)))
              ? path.startsWith(root)
              : ModFile.read(workFile).uses().contains(RealPaths.of(module))
                  || (path.startsWith(root) && WorkFileSyntax.isBroken(workFile));
      if (applies) {
        return new Workspace(root, workFile);
      }
    }
    Path root = module != null ? module : new ModulelessProjects(environment).rootOf(path);
    return root == null ? null : new Workspace(root, null);
  }

  /** The nearest folder at or above {@code path} that holds a file of this name. */
  public static @Nullable Path nearest(Path path, String name) {
    for (Path folder = path; folder != null; folder = folder.getParent()) {
      if (new File(folder.toFile(), name).isFile()) {
        return folder;
      }
    }
    return null;
  }

  private @Nullable Path workFile(Path path) {
    String setting = environment.getOrDefault("GOWORK", "");
    if (setting.isEmpty() || setting.equals("auto")) {
      Path folder = nearest(path, "go.work");
      return folder == null ? null : folder.resolve("go.work");
    }
    File named = new File(setting);
    return named.isAbsolute() && named.isFile() ? named.toPath().normalize() : null;
  }

  /**
   * Whether to search below a folder. That needs a git repository, and one at the home folder or at
   * {@code /}, such as a repository of dotfiles, does not count.
   */
  private boolean mayLookDown(Path folder) {
    Repository repository = Repository.of(folder);
    return repository != null && !GoEnv.isTooWide(environment, repository.top());
  }

  /** Whether gopls leaves a folder of this name out when it loads a workspace. */
  public static boolean isIgnoredFolder(String name) {
    return name.startsWith(".")
        || name.startsWith("_")
        || name.equals("testdata")
        || name.equals("node_modules");
  }
}
