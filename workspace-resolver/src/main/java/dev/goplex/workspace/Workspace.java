package dev.goplex.workspace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder that gopls loads.
 *
 * <p>The go command does not resolve links in the paths that it is given, and gopls knows a file
 * only as the go command spells it. So real paths tell which file is meant, and <i>spelled</i>
 * paths are the ones to give to either.
 *
 * @param root the real path of the folder that holds the {@code go.mod}, or the {@code go.work};
 *     one that is handed to gopls keeps the links of an editor's folder or of GOPATH
 * @param workFile the {@code go.work} in force, if any, as {@code GOWORK} spells it
 */
public record Workspace(Path root, @Nullable Path workFile) {

  /** Whether it lies in the module cache or in GOROOT, where nobody edits. */
  public boolean isInstalled() {
    return String.valueOf(root.getFileName()).contains("@v")
        || Set.of("std", "cmd").contains(ModFile.read(root.resolve("go.mod")).module());
  }

  /** Whether a {@code go.mod} or a {@code go.work} defines it, and not GOPATH or a driver alone. */
  public boolean hasModules() {
    return workFile != null || root.resolve("go.mod").toFile().isFile();
  }

  /** The real folders of the main modules. */
  public List<Path> modules() {
    return workFile == null ? List.of(root) : ModFile.read(workFile).uses();
  }

  /** The real folders of the main modules, and of the local replacements of their dependencies. */
  public Set<Path> sourceRoots() {
    return new LinkedHashSet<>(RealPaths.ofAll(spelledSourceRoots()));
  }

  /** {@link #modules}, as the go command spells them. */
  public List<Path> spelledModules() {
    return workFile == null ? List.of(root) : ModFile.readSpelled(workFile).uses();
  }

  /** {@link #sourceRoots}, as the go command spells them. */
  public Set<Path> spelledSourceRoots() {
    List<Path> modules = spelledModules();
    Set<Path> roots = new LinkedHashSet<>(modules);
    for (Path module : modules) {
      roots.addAll(ModFile.readSpelled(module.resolve("go.mod")).localReplacements());
    }
    roots.addAll(workReplacements());
    return roots;
  }

  /**
   * How the go command, run in this workspace, spells a real path. That is the path itself, unless
   * a {@code use}, a {@code replace} or {@code GOWORK} reaches its module through a link. Blocks.
   */
  public Path spelled(Path real) {
    Path module = WorkspaceFinder.nearest(real, "go.mod");
    List<Path> candidates = new ArrayList<>(spelledModules());
    if (module == null || candidates.contains(module)) {
      return real;
    }
    // A use overrides a replace in go.work, and that one overrides a replace in go.mod.
    candidates.addAll(workReplacements());
    candidates.addAll(spelledSourceRoots());
    for (Path spelled : candidates) {
      if (RealPaths.of(spelled).equals(module)) {
        return spelled.resolve(module.relativize(real));
      }
    }
    return real;
  }

  private List<Path> workReplacements() {
    return workFile == null ? List.of() : ModFile.readSpelled(workFile).localReplacements();
  }
}
