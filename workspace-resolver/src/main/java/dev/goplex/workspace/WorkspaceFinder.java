package dev.goplex.workspace;

import static java.util.Objects.requireNonNull;

import dev.goplex.platform.Platform;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the workspace of a folder, under one client's environment. */
public final class WorkspaceFinder {
  private static final int LOOK_DOWN_LEVELS = 3;
  private static final int LOOK_DOWN_ENTRIES = 2000;

  private final Map<String, String> environment;

  public WorkspaceFinder(Map<String, String> environment) {
    this.environment = environment;
  }

  /**
   * The folder from which a client works: the first of its working directory and the folders that
   * agents name in the environment which leads to a module.
   */
  public @Nullable Path clientFolder(Path workingDirectory) {
    List<String> candidates = new ArrayList<>();
    candidates.add(workingDirectory.toString());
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

  /** The workspace that a real folder lies in or, at the top of a git work tree, holds. */
  public @Nullable Workspace find(Path folder) {
    Workspace enclosing = enclosing(folder);
    if (enclosing != null || !mayLookDown(folder)) {
      return enclosing;
    }
    Path below = lookDown(folder.toFile());
    return below == null ? null : enclosing(below);
  }

  /** The workspace that a real path lies in. */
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
              : ModFile.read(workFile).uses().contains(RealPaths.of(module));
      if (applies) {
        return new Workspace(root, workFile);
      }
    }
    return module == null ? null : new Workspace(module, null);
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

  private boolean mayLookDown(Path folder) {
    String home = Platform.current().home(environment);
    return folder.getParent() != null
        && new File(folder.toFile(), ".git").exists()
        && (home.isEmpty() || !folder.equals(RealPaths.of(Path.of(home))));
  }

  /** The shallowest module below a folder; the first by name among equals. */
  private static @Nullable Path lookDown(File top) {
    int budget = LOOK_DOWN_ENTRIES;
    List<File> level = List.of(top);
    for (int depth = 0; depth < LOOK_DOWN_LEVELS; depth++) {
      List<File> next = new ArrayList<>();
      for (File folder : level) {
        String[] names = folder.list();
        if (names == null || names.length > budget) {
          continue;
        }
        budget -= names.length;
        Arrays.sort(names);
        for (String name : names) {
          File child = new File(folder, name);
          if (isIgnoredFolder(name)
              || name.equals("vendor")
              || !child.isDirectory()
              || Files.isSymbolicLink(child.toPath())) {
            continue;
          }
          if (new File(child, "go.mod").isFile() || new File(child, "go.work").isFile()) {
            return child.toPath();
          }
          next.add(child);
        }
      }
      level = next;
    }
    return null;
  }

  /** Whether gopls leaves a folder of this name out when it loads a workspace. */
  public static boolean isIgnoredFolder(String name) {
    return name.startsWith(".")
        || name.startsWith("_")
        || name.equals("testdata")
        || name.equals("node_modules");
  }
}
