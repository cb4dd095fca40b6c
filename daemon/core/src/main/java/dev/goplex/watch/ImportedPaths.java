package dev.goplex.watch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The import paths that a tree's files use. */
final class ImportedPaths {
  private final Map<String, Integer> uses = new HashMap<>();

  void replace(List<String> before, List<String> after) {
    after.forEach(path -> uses.merge(path, 1, Integer::sum));
    for (String path : before) {
      if (uses.merge(path, -1, Integer::sum) == 0) {
        uses.remove(path);
      }
    }
  }

  Stream<String> paths() {
    return uses.keySet().stream();
  }
}
