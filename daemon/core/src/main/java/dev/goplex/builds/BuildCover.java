package dev.goplex.builds;

import static java.util.stream.Collectors.toMap;

import dev.goplex.loop.Internal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Chooses few builds that between them include some files. The files that fewest ports can build go
 * first, and each joins the first build that can be made to include it too.
 */
@Internal
public final class BuildCover {
  /**
   * A file that some build must include.
   *
   * @param with the files that its build must include too
   * @param without the files that its build must leave out
   */
  public record Need(
      ConstrainedFile file, List<ConstrainedFile> with, List<ConstrainedFile> without) {
    /** The nearest build that meets it. */
    public Optional<Build> nearestTo(Build own) {
      return own.nearestWith(included().toList(), this::isMetBy);
    }

    boolean isMetBy(Build build) {
      return included().allMatch(build::includes) && without.stream().noneMatch(build::includes);
    }

    private Stream<ConstrainedFile> included() {
      return Stream.concat(Stream.of(file), with.stream());
    }
  }

  /** A build, and the files that it was chosen for. */
  public record Choice(Build build, List<ConstrainedFile> files) {}

  private static final class Group {
    final List<Need> needs = new ArrayList<>();
    final boolean fixed;
    Build build;

    Group(Build build, boolean fixed) {
      this.build = build;
      this.fixed = fixed;
    }
  }

  private final Build own;
  private final Predicate<Build> sound;
  private final boolean keepPort;

  /**
   * @param sound whether a build that was made up for several files can be expected to compile
   * @param keepPort whether a file that the own port can build must be built for that port, since
   *     on another the types of its expressions may be unknown
   */
  public BuildCover(Build own, Predicate<Build> sound, boolean keepPort) {
    this.own = own;
    this.sound = sound;
    this.keepPort = keepPort;
  }

  /**
   * The builds for these needs, each of which some build must meet. The {@code loaded} builds cost
   * nothing, so they are used where they fit.
   */
  public List<Choice> of(List<Need> needs, List<Build> loaded) {
    List<Group> groups = new ArrayList<>();
    loaded.forEach(build -> groups.add(new Group(build, true)));
    Map<Need, Long> ports = needs.stream().collect(toMap(need -> need, this::portsThatMeet));
    for (Need need : needs.stream().sorted(Comparator.comparing(ports::get)).toList()) {
      Build alone = need.nearestTo(own).orElseThrow();
      List<Group> allowed =
          groups.stream()
              .filter(group -> !keepPort || isOwnPort(group.build) == isOwnPort(alone))
              .toList();
      Optional<Group> found =
          allowed.stream()
              .filter(group -> need.isMetBy(group.build))
              .findFirst()
              .or(() -> allowed.stream().filter(group -> stretch(group, need)).findFirst());
      Group group = found.orElseGet(() -> new Group(alone, false));
      group.needs.add(need);
      if (found.isEmpty()) {
        groups.add(group);
      }
    }
    return groups.stream()
        .filter(group -> !group.needs.isEmpty())
        .map(group -> new Choice(group.build, group.needs.stream().map(Need::file).toList()))
        .toList();
  }

  /** Changes a group's build to one that also meets a need; false if there is none. */
  private boolean stretch(Group group, Need need) {
    List<Need> all = Stream.concat(Stream.of(need), group.needs.stream()).toList();
    List<ConstrainedFile> files = all.stream().flatMap(Need::included).toList();
    if (group.fixed || Build.customTags(files).count() > Build.MAX_TAGS_TRIED) {
      return false;
    }
    Optional<Build> both =
        own.nearestWith(files, build -> all.stream().allMatch(one -> one.isMetBy(build)))
            .filter(build -> !keepPort || isOwnPort(build) == isOwnPort(group.build))
            .filter(sound);
    both.ifPresent(build -> group.build = build);
    return both.isPresent();
  }

  private long portsThatMeet(Need need) {
    Set<String> tags = need.nearestTo(own).orElseThrow().tags();
    return Port.ALL.stream().filter(port -> need.isMetBy(own.forPort(port, tags))).count();
  }

  private boolean isOwnPort(Build build) {
    return build.port().equals(own.port());
  }
}
