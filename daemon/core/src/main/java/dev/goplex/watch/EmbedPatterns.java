package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks whether each {@code //go:embed} pattern matches any file, which is all that gopls reports
 * about a pattern. Only one matching file, the witness, is remembered for each pattern, so no asset
 * folder is crawled or watched.
 */
final class EmbedPatterns {
  private static final int MAX_DEPTH = 64;

  private static final class Target {
    final Path folder;
    final String pattern;
    @Nullable Path witness;

    Target(Path folder, String pattern) {
      this.folder = folder;
      this.pattern = pattern;
      this.witness = search(folder, pattern);
    }
  }

  private final Map<Path, List<Target>> byFile = new HashMap<>();

  void set(Path goFile, List<String> patterns) {
    Path folder = requireNonNull(goFile.getParent());
    if (patterns.isEmpty()) {
      byFile.remove(goFile);
    } else {
      byFile.put(goFile, patterns.stream().map(pattern -> new Target(folder, pattern)).toList());
    }
  }

  /**
   * Checks the patterns again, and returns the folders in which one has started or stopped
   * matching.
   *
   * @param quiet accepts the folders in which nothing can have changed
   */
  Set<Path> update(Predicate<Path> quiet) {
    Set<Path> changed = new TreeSet<>();
    for (List<Target> targets : byFile.values()) {
      for (Target target : targets) {
        Path witness = target.witness;
        if (witness == null
            || !(quiet.test(requireNonNull(witness.getParent())) || isFile(witness))) {
          target.witness = search(target.folder, target.pattern);
          if ((witness == null) != (target.witness == null)) {
            changed.add(target.folder);
          }
        }
      }
    }
    return changed;
  }

  /** For each pattern, a ctime since which it has matched; the present if it matches nothing. */
  LongStream changeTimes() {
    long now = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    return byFile.values().stream()
        .flatMap(List::stream)
        .flatMapToLong(
            target ->
                target.witness == null
                    ? LongStream.of(now)
                    : Stream.iterate(
                            target.witness, at -> !at.equals(target.folder), Path::getParent)
                        .map(FileStamp::of)
                        .mapToLong(stamp -> stamp == null ? now : stamp.changed()));
  }

  private static @Nullable Path search(Path folder, String pattern) {
    boolean all = pattern.startsWith("all:");
    List<String> parts = List.of(pattern.substring(all ? "all:".length() : 0).split("/", -1));
    try {
      boolean valid = parts.stream().noneMatch(Set.of("", ".", "..")::contains);
      return valid ? match(folder, parts, all) : null;
    } catch (IllegalArgumentException badPattern) {
      return null;
    }
  }

  private static @Nullable Path match(Path at, List<String> parts, boolean all) {
    if (parts.isEmpty()) {
      return anyFile(at, all, 0);
    }
    String part = parts.get(0);
    List<String> rest = parts.subList(1, parts.size());
    if (part.chars().noneMatch(c -> "*?[\\".indexOf(c) >= 0)) {
      return match(at.resolve(part), rest, all);
    }
    String glob = part.replace("{", "\\{").replace("[^", "[!");
    var matcher = at.getFileSystem().getPathMatcher("glob:" + glob);
    return first(
        at, name -> matcher.matches(Path.of(name)) ? match(at.resolve(name), rest, all) : null);
  }

  private static @Nullable Path anyFile(Path at, boolean all, int depth) {
    if (isFile(at)) {
      return at;
    }
    if (depth > MAX_DEPTH || Files.isSymbolicLink(at)) {
      return null;
    }
    return first(
        at,
        name ->
            all || !(name.startsWith(".") || name.startsWith("_"))
                ? anyFile(at.resolve(name), all, depth + 1)
                : null);
  }

  private static @Nullable Path first(Path folder, Function<String, @Nullable Path> search) {
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      Path found = search.apply(name);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private static boolean isFile(Path path) {
    return Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS);
  }
}
