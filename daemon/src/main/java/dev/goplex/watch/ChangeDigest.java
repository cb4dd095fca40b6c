package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the files that a tree's snapshots find changed, and works out what that means for gopls.
 */
final class ChangeDigest implements Snapshot.Observer {
  /**
   * For each file that comes or goes gopls walks all that it knows, so many call for a new load.
   */
  private static final int MAX_ADDED_OR_DELETED = 100;

  private record Difference(Path path, @Nullable SourceFile before, @Nullable SourceFile after) {}

  final Imports imports = new Imports();
  final Embeds embeds = new Embeds();

  private final Lookalikes lookalikes;
  private final Function<Path, Map<String, SourceFile>> files;
  private final ArrayList<Difference> differences = new ArrayList<>();
  private Changes changes = new Changes();
  private boolean backdated;
  private long losses;

  /** {@code files} gives the files that are now in a folder, by name. */
  ChangeDigest(Lookalikes lookalikes, Function<Path, Map<String, SourceFile>> files) {
    this.lookalikes = lookalikes;
    this.files = files;
  }

  @Override
  public void differs(Path path, @Nullable SourceFile before, @Nullable SourceFile after) {
    differences.add(new Difference(path, before, after));
  }

  @Override
  public void stirred(Path folder) {
    changes.add(folder, Changes.Kind.CHANGED);
  }

  @Override
  public void mayHaveLost() {
    losses++;
  }

  /** Whether differences wait for {@link #process}. */
  boolean isPending() {
    return !differences.isEmpty();
  }

  /** Whether a {@code go.mod} or the like is among them. */
  boolean hasModuleFile() {
    return differences.stream().anyMatch(found -> SourceFile.isModuleFile(name(found.path)));
  }

  boolean isBackdated() {
    return backdated;
  }

  long losses() {
    return losses;
  }

  void add(Changes.Effect effect) {
    changes.add(effect);
  }

  boolean has(Changes.Effect effect) {
    return changes.has(effect);
  }

  /** The changes since the last call. */
  Changes take() {
    Changes taken = changes;
    changes = new Changes();
    return taken;
  }

  /**
   * Brings what is derived from the files up to date, and with {@code report} tells of them too.
   */
  void process(BuildLayout layout, boolean report) {
    for (Difference found : differences) {
      if (found.before != null) {
        lookalikes.retire(found.before);
      }
    }
    if (report
        && differences.stream().filter(found -> found.before == null || found.after == null).count()
            > MAX_ADDED_OR_DELETED) {
      changes.add(Changes.Effect.LAYOUT);
    }
    Set<Path> touched = differences.stream().map(Difference::path).collect(Collectors.toSet());
    for (Difference found : differences) {
      GoHeader before = found.before == null ? GoHeader.NONE : found.before.header();
      GoHeader after = found.after == null ? GoHeader.NONE : found.after.header();
      imports.replace(before.imports(), after.imports());
      if (!before.embeds().equals(after.embeds())) {
        // A file that passes from one snapshot to the other is reported by both, in either order.
        SourceFile now = files.apply(requireNonNull(found.path.getParent())).get(name(found.path));
        embeds.set(found.path, now == null ? List.of() : now.header().embeds());
      }
      if (found.after != null) {
        checkTimes(found.before, found.after);
      }
      if (report) {
        report(layout, found, before, after, touched);
      }
    }
    differences.clear();
    // A first crawl would otherwise leave room for every file of the tree.
    differences.trimToSize();
  }

  private void checkTimes(@Nullable SourceFile before, SourceFile file) {
    if (lookalikes.couldBeMistaken(file)) {
      changes.add(Changes.Effect.LOOKALIKE);
    }
    // A link that is pointed at a copy made in the same instant fools the index as well.
    boolean sameToIndex =
        before != null
            && before.stamp().identity() != file.stamp().identity()
            && before.stamp().modified() == file.stamp().modified()
            && before.stamp().size() == file.stamp().size()
            && !before.header().equals(file.header());
    if ((file.stamp().isBackdated() || sameToIndex)
        && !file.header().equals(GoHeader.NONE)
        && !backdated) {
      backdated = true;
      changes.add(Changes.Effect.UNSEEN);
    }
  }

  private void report(
      BuildLayout layout, Difference found, GoHeader before, GoHeader after, Set<Path> touched) {
    String name = name(found.path);
    changes.add(
        found.path,
        found.after == null
            ? Changes.Kind.DELETED
            : found.before == null ? Changes.Kind.CREATED : Changes.Kind.CHANGED);
    boolean kept = found.before != null && found.after != null;
    if (found.before != null && found.after != null && found.before.hash() == found.after.hash()) {
      return;
    }
    if (layout.isBuildFile(name)) {
      changes.add(Changes.Effect.METADATA);
      changes.add(Changes.Effect.UNSEEN);
    } else if (!name.endsWith(".go")) {
      // gopls lists no package again for a C or assembly file.
      if (SourceFile.isModuleFile(name) || holdsGo(requireNonNull(found.path.getParent()))) {
        changes.add(Changes.Effect.METADATA);
        changes.add(Changes.Effect.LAYOUT);
      }
    } else if (!kept || !before.equals(after)) {
      changes.add(Changes.Effect.METADATA);
      boolean transientFile = found.before == null && found.after == null;
      GoHeader either = found.after == null ? before : after;
      // Each search for an anchor may read a whole folder, so none is made once the answer is
      // known.
      if (kept
          ? !before.placesLike(after)
          : !transientFile
              && !changes.has(Changes.Effect.LAYOUT)
              && !isAnchored(found.path, either, touched)) {
        changes.add(Changes.Effect.LAYOUT);
      }
    }
    if (before.imports().contains("C") || after.imports().contains("C")) {
      changes.add(Changes.Effect.LAYOUT);
    }
  }

  /** Whether another file keeps the package of one that came or went in being, before and after. */
  private boolean isAnchored(Path file, GoHeader header, Set<Path> touched) {
    Path folder = requireNonNull(file.getParent());
    String packageName = header.packageName().replaceFirst("_test$", "");
    return header.constraints().isEmpty()
        && files.apply(folder).entrySet().stream()
            .anyMatch(
                other ->
                    !other.getKey().endsWith("_test.go")
                        && other.getValue().header().packageName().equals(packageName)
                        && !touched.contains(folder.resolve(other.getKey()))
                        && other.getValue().isUnconditional(other.getKey()));
  }

  boolean holdsGo(Path folder) {
    return files.apply(folder).keySet().stream().anyMatch(name -> name.endsWith(".go"));
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
