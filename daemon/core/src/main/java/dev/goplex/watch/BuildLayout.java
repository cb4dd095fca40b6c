package dev.goplex.watch;

import static java.util.Objects.requireNonNullElse;

import dev.goplex.toolchain.Executables;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.ModFile;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a workspace's build finds its sources. All paths are spelled as the go command spells them,
 * because gopls ignores an event for any other spelling of a file.
 *
 * @param modules the folders below which gopls loads every package
 * @param roots the folders to watch recursively: {@code modules} and others, such as local
 *     replacements
 * @param ignored for each root whose {@code go.mod} tells the go command to ignore folders, those
 *     folders
 * @param byModulePath the folder of each local module
 * @param gopath the {@code src} folders in which imports are resolved in GOPATH mode
 */
record BuildLayout(
    Kind kind,
    List<Path> modules,
    Set<Path> roots,
    Map<Path, List<String>> ignored,
    Map<String, Path> byModulePath,
    List<Path> gopath) {

  /**
   * How packages are found: by the go command in module mode or in GOPATH mode, or by a {@code
   * GOPACKAGESDRIVER}.
   */
  enum Kind {
    MODULES,
    GOPATH,
    DRIVER
  }

  static final BuildLayout NONE =
      new BuildLayout(Kind.MODULES, List.of(), Set.of(), Map.of(), Map.of(), List.of());

  private static final Set<String> VARIABLES =
      Set.of("GO111MODULE", "GOENV", "GOPACKAGESDRIVER", "GOPATH");

  /** What Bazel, Buck, Please and Pants read to list packages or to generate their Go files. */
  private static final Set<String> BUILD_FILES =
      Set.of("BUILD", "WORKSPACE", "BUCK", "BUCK.v2", "TARGETS", "PACKAGE", "pants.toml");

  private static final Set<String> BUILD_EXTENSIONS =
      Set.of(
          "bazel bzl bzlmod bazelrc bazelignore bazelversion bxl buckconfig plz plzconfig build_defs proto"
              .split(" ", -1));

  /** The subset of a build's environment variables that its layout depends on. */
  static Map<String, String> relevant(Map<String, String> variables) {
    Map<String, String> relevant = new TreeMap<>(variables);
    relevant.keySet().retainAll(VARIABLES);
    return relevant;
  }

  /** Reads the module files. */
  static BuildLayout of(Workspace workspace, Map<String, String> variables) {
    Kind kind = kind(workspace, variables);
    if (kind == Kind.GOPATH) {
      Path root = workspace.root();
      List<Path> gopath = GoEnv.spelledGopathSources(variables);
      return new BuildLayout(kind, List.of(root), Set.of(root), Map.of(), Map.of(), gopath);
    }
    Set<Path> roots = workspace.spelledSourceRoots();
    Map<Path, List<String>> ignored = new HashMap<>();
    Map<String, Path> byModulePath = new HashMap<>();
    for (Path root : roots) {
      // The main modules come first, and no replacement overrides them.
      byModulePath.merge(
          ModFile.readSpelled(root.resolve("go.mod")).module(),
          root,
          (first, later) -> workspace.spelledModules().contains(first) ? first : later);
      ignored.put(root, ModFile.ignored(root.resolve("go.mod")));
    }
    byModulePath.remove("");
    ignored.values().removeIf(paths -> paths.isEmpty() || kind == Kind.DRIVER);
    if (workspace.workFile() != null) {
      roots.add(top(workspace).resolve("vendor"));
    }
    if (kind == Kind.DRIVER) {
      roots.add(workspace.root());
    }
    return new BuildLayout(
        kind, workspace.spelledModules(), roots, ignored, byModulePath, List.of());
  }

  /** The file of the driver that gopls runs; null if there is none. */
  static @Nullable Path driverFile(Workspace workspace, Map<String, String> variables) {
    String driver = GoEnv.driver(variables);
    try {
      if (driver == null || Path.of(driver).getParent() != null) {
        return driver == null ? null : workspace.root().resolve(driver);
      }
    } catch (InvalidPathException notAPath) {
      return null;
    }
    return Executables.find(System.getenv("PATH"), driver);
  }

  /** The folder of a workspace's {@code go.work}, or else its root. */
  static Path top(Workspace workspace) {
    Path workFile = workspace.workFile();
    return requireNonNullElse(workFile == null ? null : workFile.getParent(), workspace.root());
  }

  private static Kind kind(Workspace workspace, Map<String, String> variables) {
    if (GoEnv.driver(variables) != null) {
      return Kind.DRIVER;
    }
    String mode = GoEnv.value(variables, "GO111MODULE");
    boolean gopath = mode.equals("off") || (mode.equals("auto") && !workspace.hasModules());
    return gopath ? Kind.GOPATH : Kind.MODULES;
  }

  /**
   * Whether the build is in module mode, where a folder with its own {@code go.mod} is not part of
   * the module above it.
   */
  boolean hasModules() {
    return kind == Kind.MODULES;
  }

  /** Whether the build reads files of this name. */
  boolean reads(String name) {
    return SourceFile.isSource(name) || isBuildFile(name);
  }

  /** Whether only the driver reads files of this name. */
  boolean isBuildFile(String name) {
    int dot = name.lastIndexOf('.');
    return kind == Kind.DRIVER
        && (BUILD_FILES.contains(name)
            || (dot >= 0 && BUILD_EXTENSIONS.contains(name.substring(dot + 1))));
  }

  /**
   * Whether {@code ./...} leaves out the subfolder {@code name} of {@code parent}, given that it
   * includes {@code parent}.
   */
  boolean skips(Path parent, String name) {
    if (kind == Kind.DRIVER) {
      // A driver may well list packages in testdata or _x. Buck and Please build into the tree.
      return name.startsWith(".") || Set.of("node_modules", "buck-out", "plz-out").contains(name);
    }
    return WorkspaceFinder.isIgnoredFolder(name) || (!ignored.isEmpty() && isIgnored(parent, name));
  }

  private boolean isIgnored(Path parent, String name) {
    Path root = parent;
    while (root != null && !roots.contains(root)) {
      root = root.getParent();
    }
    return root != null
        && ModFile.isIgnored(
            ignored.getOrDefault(root, List.of()), root.relativize(parent.resolve(name)));
  }

  /** The local folders that an import may lead to, whether they exist or not. */
  Stream<Path> foldersOf(String importPath) {
    if (importPath.isEmpty() || importPath.startsWith("/") || importPath.contains("..")) {
      return Stream.of();
    }
    try {
      if (kind == Kind.GOPATH) {
        Path relative = Path.of(importPath).normalize();
        return gopath.stream().map(src -> src.resolve(relative));
      }
      return byModulePath.entrySet().stream()
          .filter(module -> (importPath + "/").startsWith(module.getKey() + "/"))
          .max(Comparator.comparingInt(module -> module.getKey().length()))
          .map(
              module -> Path.of(module.getValue() + importPath.substring(module.getKey().length())))
          .stream();
    } catch (InvalidPathException notAPath) {
      return Stream.of();
    }
  }

  /** In GOPATH, an import is first looked for in the vendor folders at and above its package. */
  Set<Path> vendorFoldersOf(Collection<Path> packages) {
    Set<Path> vendors = new HashSet<>();
    for (Path src : gopath) {
      for (Path folder : packages) {
        for (Path at = folder; at != null && at.startsWith(src); at = at.getParent()) {
          vendors.add(at.resolve("vendor"));
        }
      }
    }
    return vendors;
  }
}
