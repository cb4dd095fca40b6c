package dev.goplex.watch;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The import paths that a tree's files use. */
final class Imports {
  private final Map<String, Integer> uses = new HashMap<>();
  private final Set<String> dropped = new HashSet<>();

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
  boolean lostDependency(Predicate<String> loadedAnyway) {
    boolean lost =
        dropped.stream().filter(path -> !uses.containsKey(path)).anyMatch(loadedAnyway.negate());
    dropped.clear();
    return lost;
  }

  Stream<String> paths() {
    return uses.keySet().stream();
  }
}
