package dev.goplex.builds;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A build configuration: the port, cgo setting and tags that decide which files the go command
 * builds.
 *
 * @param tags the tags given with {@code -tags}
 * @param toolchainTags the tags that the toolchain sets, such as {@code gc} and {@code go1.24}
 */
public record Build(Port port, boolean cgo, Set<String> tags, Set<String> toolchainTags) {
  /** At most this many of the tags in the files' constraints are tried, in every combination. */
  static final int MAX_TAGS_TRIED = 8;

  /** Setting one of these with {@code -tags} would break the standard library. */
  private static final Pattern RESERVED =
      Pattern.compile("ignore|cgo|gc|gccgo|unix|go1\\..*|goexperiment\\..*");

  public boolean includes(ConstrainedFile file) {
    return (cgo || !file.usesCgo) && file.fits(port) && file.constraint.holds(this::sets);
  }

  /**
   * The nearest build that includes all these files: for the same port if possible, and with the
   * fewest tags changed. cgo is never chosen for another port, since that takes a cross compiler.
   */
  public Optional<Build> nearestWith(List<ConstrainedFile> files) {
    return nearestWith(files, candidate -> true);
  }

  /** As {@link #nearestWith(List)}, but only among the builds that {@code wanted} accepts. */
  public Optional<Build> nearestWith(List<ConstrainedFile> files, Predicate<Build> wanted) {
    List<Set<String>> tagSets = tagSetsFor(files);
    Stream<Build> samePort =
        Stream.of(cgo, !cgo)
            .flatMap(on -> tagSets.stream().map(set -> new Build(port, on, set, toolchainTags)));
    Stream<Build> otherPorts =
        Port.ALL.stream()
            .filter(
                other -> !other.equals(port) && files.stream().allMatch(file -> file.fits(other)))
            .filter(other -> !other.needsCgo() || files.stream().noneMatch(this::hasPortWithoutCgo))
            .flatMap(other -> tagSets.stream().map(set -> forPort(other, set)));
    return Stream.concat(samePort, otherPorts)
        .filter(candidate -> files.stream().allMatch(candidate::includes) && wanted.test(candidate))
        .findFirst();
  }

  /** The variables that turn {@code base} into this build, apart from its tags. */
  public Map<String, String> variablesBeyond(Build base) {
    Map<String, String> variables = new LinkedHashMap<>();
    if (!port.equals(base.port)) {
      variables.put("GOOS", port.system());
      variables.put("GOARCH", port.architecture());
    }
    if (!port.equals(base.port) || cgo != base.cgo) {
      variables.put("CGO_ENABLED", cgo ? "1" : "0");
    }
    return variables;
  }

  /** The value of {@code -tags}. */
  public String tagList() {
    return String.join(",", new TreeSet<>(tags));
  }

  /** How it differs from {@code base}, as in {@code GOOS=windows GOARCH=amd64 -tags=e2e}. */
  public String describeBeyond(Build base) {
    return Stream.concat(
            variablesBeyond(base).entrySet().stream().map(Object::toString),
            tags.equals(base.tags) ? Stream.of() : Stream.of("-tags=" + tagList()))
        .collect(joining(" "));
  }

  /**
   * A short name that tells it from {@code base}, as in {@code windows/amd64} or {@code -tags=e2e}.
   */
  public String nameBeside(Build base) {
    return port.equals(base.port)
        ? describeBeyond(base)
        : port.system()
            + "/"
            + port.architecture()
            + (tags.equals(base.tags) ? "" : " -tags=" + tagList());
  }

  private boolean hasPortWithoutCgo(ConstrainedFile file) {
    List<Set<String>> tagSets = tagSetsFor(List.of(file));
    return Port.ALL.stream()
        .filter(other -> !other.needsCgo())
        .anyMatch(other -> tagSets.stream().anyMatch(set -> forPort(other, set).includes(file)));
  }

  private boolean sets(String tag) {
    return port.sets(tag)
        || (cgo && tag.equals("cgo"))
        || tags.contains(tag)
        || toolchainTags.contains(tag);
  }

  Build forPort(Port other, Set<String> otherTags) {
    Set<String> kept = new HashSet<>(toolchainTags);
    if (!other.architecture().equals(port.architecture())) {
      // Feature levels, such as amd64.v1, apply only to their own architecture.
      kept.removeIf(tag -> tag.startsWith(port.architecture() + "."));
    }
    return new Build(other, false, otherTags, kept);
  }

  /**
   * The tag sets to try: this build's tags, with each combination of the files' tags toggled. Sets
   * with fewer changes come first.
   */
  private List<Set<String>> tagSetsFor(List<ConstrainedFile> files) {
    List<String> toggleable = customTags(files).limit(MAX_TAGS_TRIED).toList();
    return IntStream.range(0, 1 << toggleable.size())
        .boxed()
        .sorted(Comparator.comparingInt(Integer::bitCount))
        .map(choice -> withToggled(toggleable, choice))
        .toList();
  }

  /** The tags in the files' constraints that {@code -tags} may set. */
  static Stream<String> customTags(List<ConstrainedFile> files) {
    return files.stream()
        .flatMap(file -> file.constraint.tags().stream())
        .filter(tag -> !RESERVED.matcher(tag).matches() && !Port.isName(tag.split("\\.", 2)[0]))
        .distinct();
  }

  private Set<String> withToggled(List<String> toggleable, int choice) {
    Set<String> set = new HashSet<>(tags);
    for (int i = 0; i < toggleable.size(); i++) {
      if ((choice >> i & 1) == 1 && !set.remove(toggleable.get(i))) {
        set.add(toggleable.get(i));
      }
    }
    return set;
  }
}
