package dev.goplex.workspace;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the root of a project that has no {@code go.mod}: one that a GOPACKAGESDRIVER describes, or
 * one in GOPATH.
 *
 * <p>Where neither git nor a build system marks the root, it depends on the folder that a client
 * works in. A file then has no root of its own, so that it stays in its client's workspace.
 */
final class ModulelessProjects {
  /** The files at the root of a Bazel, Please or Buck project. */
  private static final List<String> MARKERS =
      List.of("MODULE.bazel", "WORKSPACE", "WORKSPACE.bazel", ".plzconfig", ".buckconfig");

  /** Hosts whose projects are named HOST/OWNER/PROJECT. */
  private static final List<String> SHARED_HOSTS =
      List.of("github.com", "gitlab.com", "bitbucket.org", "golang.org");

  private final Map<String, String> environment;

  ModulelessProjects(Map<String, String> environment) {
    this.environment = environment;
  }

  /** The root for a real path that lies in no module. A driver comes first, as in gopls. */
  @Nullable Path rootOf(Path path) {
    return GoEnv.driver(environment) != null ? driverRoot(path) : gopathRoot(path);
  }

  private @Nullable Path driverRoot(Path path) {
    Path root = markedFolder(path);
    if (root == null) {
      root = gitTop(path);
    }
    if (root == null && path.toFile().isDirectory() && !GoEnv.isTooWide(environment, path)) {
      root = path;
    }
    if (root == null) {
      return null;
    }
    // In a large tree, the bounded search from the root may end before it reaches the path.
    boolean hasGo =
        path.toString().endsWith(".go")
            || DownwardSearch.hasSourcesOutsideModules(path)
            || (!root.equals(path) && DownwardSearch.hasSourcesOutsideModules(root));
    return hasGo ? root : null;
  }

  private @Nullable Path markedFolder(Path path) {
    for (Path folder = path; folder != null; folder = folder.getParent()) {
      for (String marker : MARKERS) {
        if (new File(folder.toFile(), marker).isFile()) {
          return GoEnv.isTooWide(environment, folder) ? null : folder;
        }
      }
    }
    return null;
  }

  private @Nullable Path gopathRoot(Path path) {
    for (Path sources : GoEnv.gopathSources(environment)) {
      Path root = rootIn(sources, path);
      if (root != null && !GoEnv.isTooWide(environment, root)) {
        // With "auto", a repository that holds only modules is served as those.
        boolean off = GoEnv.value(environment, "GO111MODULE").equals("off");
        return off || DownwardSearch.hasSourcesOutsideModules(root) ? root : null;
      }
    }
    return null;
  }

  private @Nullable Path rootIn(Path sources, Path path) {
    Path top = gitTop(path);
    if (top != null && sources.startsWith(top)) {
      // The repository is a GOPATH of its own, and may be opened at its top.
      boolean related = path.startsWith(sources) || sources.startsWith(path);
      return related && sources.toFile().isDirectory() ? sources : null;
    }
    if (!path.startsWith(sources)) {
      return null;
    }
    if (top != null) {
      return top;
    }
    return path.toFile().isDirectory() ? projectByName(sources, path) : null;
  }

  /** The first element of the folder's import path, or the first three on a shared host. */
  private static Path projectByName(Path sources, Path folder) {
    Path importPath = sources.relativize(folder);
    int elements = SHARED_HOSTS.contains(importPath.getName(0).toString()) ? 3 : 1;
    return importPath.getNameCount() <= elements
        ? folder
        : sources.resolve(importPath.subpath(0, elements));
  }

  private @Nullable Path gitTop(Path path) {
    Repository repository = Repository.of(path);
    return repository == null || GoEnv.isTooWide(environment, repository.top())
        ? null
        : repository.top();
  }
}
