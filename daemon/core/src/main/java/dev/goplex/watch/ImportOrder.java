package dev.goplex.watch;

import dev.goplex.loop.Internal;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The order in which the packages of one build of a tree are compiled, and the cycles that leave it
 * none.
 */
@Internal
public final class ImportOrder {
  private final Set<Path> folders;
  private final Function<Path, Map<Path, GoHeader>> filesIn;
  private final Function<String, List<Path>> foldersOf;
  private final Map<Path, Integer> depths = new HashMap<>();
  private final Set<Path> onPath = new LinkedHashSet<>();
  private final List<List<Path>> cycles = new ArrayList<>();

  /**
   * @param filesIn gives a folder's files in the build, sorted
   * @param foldersOf gives the local folders that an import may lead to
   */
  public ImportOrder(
      Set<Path> folders,
      Function<Path, Map<Path, GoHeader>> filesIn,
      Function<String, List<Path>> foldersOf) {
    this.folders = folders;
    this.filesIn = filesIn;
    this.foldersOf = foldersOf;
  }

  /** The length of the longest chain of local imports below a package, its tests apart. */
  public int depthOf(Path folder) {
    Integer known = depths.get(folder);
    if (known != null) {
      return known;
    }
    if (!onPath.add(folder)) {
      cycles.add(
          Stream.concat(onPath.stream().dropWhile(one -> !one.equals(folder)), Stream.of(folder))
              .toList());
      return 0;
    }
    int depth = imports(folder, false).mapToInt(imported -> depthOf(imported) + 1).max().orElse(0);
    onPath.remove(folder);
    depths.put(folder, depth);
    return depth;
  }

  /** Chains of folders that end where they begin. A package's own tests may close one. */
  public List<List<Path>> cycles() {
    folders.forEach(this::depthOf);
    List<List<Path>> all = new ArrayList<>(cycles);
    for (Path folder : folders) {
      Set<Path> seen = new HashSet<>();
      imports(folder, true)
          .flatMap(imported -> chain(imported, folder, seen).stream())
          .findFirst()
          .ifPresent(chain -> all.add(Stream.concat(Stream.of(folder), chain.stream()).toList()));
    }
    return all;
  }

  private Optional<List<Path>> chain(Path from, Path to, Set<Path> seen) {
    if (from.equals(to)) {
      return Optional.of(List.of(to));
    }
    return depthOf(from) <= depthOf(to) || !seen.add(from)
        ? Optional.empty()
        : imports(from, false)
            .flatMap(next -> chain(next, to, seen).stream())
            .findFirst()
            .map(rest -> Stream.concat(Stream.of(from), rest.stream()).toList());
  }

  private Stream<Path> imports(Path folder, boolean ofTests) {
    return filesIn.apply(folder).entrySet().stream()
        .filter(
            file ->
                TestFirst.isTest(file.getKey()) == ofTests
                    && !(ofTests && file.getValue().packageName().endsWith("_test")))
        .flatMap(file -> file.getValue().imports().stream())
        .distinct()
        .flatMap(path -> foldersOf.apply(path).stream());
  }
}
