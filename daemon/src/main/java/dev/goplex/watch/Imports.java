package dev.goplex.watch;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The import paths that a tree's files use, and the folders of the tree that they lead to. */
final class Imports {
  private final Map<String, Integer> uses = new HashMap<>();
  private final Set<String> dropped = new HashSet<>();
  private Map<String, Path> modules = Map.of();

  /** Sets the folder of each local module, by module path. */
  void setModules(Map<String, Path> modules) {
    this.modules = modules;
  }

  void replace(List<String> before, List<String> after) {
    after.forEach(path -> uses.merge(path, 1, Integer::sum));
    for (String path : before) {
      if (uses.merge(path, -1, Integer::sum) == 0) {
        uses.remove(path);
        dropped.add(path);
      }
    }
  }

  /**
   * Whether, since the last call, the last import has gone of a package that only imports bring in.
   * gopls would go on finding its symbols.
   */
  boolean lostDependency(Predicate<Path> loadedAnyway) {
    boolean lost =
        dropped.stream()
            .filter(path -> !uses.containsKey(path))
            .anyMatch(path -> folders(path).noneMatch(loadedAnyway));
    dropped.clear();
    return lost;
  }

  /** The local folders that imports name, whether they exist or not. */
  Stream<Path> folders() {
    return uses.keySet().stream().flatMap(this::folders);
  }

  Set<String> modulePaths() {
    return modules.keySet();
  }

  private Stream<Path> folders(String importPath) {
    if (importPath.contains("..") || importPath.indexOf(0) >= 0) {
      return Stream.of();
    }
    return modules.entrySet().stream()
        .filter(module -> (importPath + "/").startsWith(module.getKey() + "/"))
        .max(Comparator.comparingInt(module -> module.getKey().length()))
        .map(module -> Path.of(module.getValue() + importPath.substring(module.getKey().length())))
        .stream();
  }
}
