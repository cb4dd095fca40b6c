package dev.goplex.workspace;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder that gopls loads.
 *
 * @param root the real path of the folder that holds the {@code go.mod}, or the {@code go.work}
 * @param workFile the {@code go.work} in force, if any
 */
public record Workspace(Path root, @Nullable Path workFile) {

  /** Whether it lies in the module cache or in GOROOT, where nobody edits. */
  public boolean isInstalled() {
    return String.valueOf(root.getFileName()).contains("@v")
        || Set.of("std", "cmd").contains(ModFile.read(root.resolve("go.mod")).module());
  }

  /** The folders of the main modules. */
  public List<Path> modules() {
    return workFile == null ? List.of(root) : ModFile.read(workFile).uses();
  }

  /** The main modules, and the local folders that replace their dependencies. */
  public Set<Path> sourceRoots() {
    Set<Path> roots = new LinkedHashSet<>(modules());
    for (Path module : modules()) {
      roots.addAll(ModFile.read(module.resolve("go.mod")).localReplacements());
    }
    if (workFile != null) {
      roots.addAll(ModFile.read(workFile).localReplacements());
    }
    return roots;
  }
}
