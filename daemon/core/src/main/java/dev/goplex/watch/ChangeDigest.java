package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.workspace.WorkspaceFinder;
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
final class ChangeDigest implements FolderSnapshot.Observer {
  /** How a folder's package gets into a load. */
  enum Standing {
    /** It belongs to a main module, so it is always loaded. */
    MAIN,
    /** It belongs to a local replacement, and is loaded while it is imported. */
    REPLACEMENT,
    /** {@code ./...} skips it, or there are no modules: gopls is not trusted to follow it. */
    OTHER
  }

  /** The search for a file's anchor may read a whole folder, so only so many are made in a sync. */
  private static final int MAX_ANCHOR_SEARCHES = 100;

  private record Difference(Path path, @Nullable SourceFile before, @Nullable SourceFile after) {}

  final ImportedPaths imports = new ImportedPaths();
  final EmbedPatterns embeds = new EmbedPatterns();

  private final InodeReuseDetector inodeReuse;
  private final Function<Path, Map<String, SourceFile>> files;
  private final Function<Path, Standing> standing;
  private final ArrayList<Difference> differences = new ArrayList<>();
  private Changes changes = new Changes();
  private boolean backdated;
  private long losses;
  private int anchorSearches;

  /** {@code files} gives the files that are now in a folder, by name. */
  ChangeDigest(
      InodeReuseDetector inodeReuse,
      Function<Path, Map<String, SourceFile>> files,
      Function<Path, Standing> standing) {
    this.standing = standing;
    this.inodeReuse = inodeReuse;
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

  /** Notes that an embed pattern of the package in a folder has started or stopped matching. */
  void addEmbedding(Path folder) {
    if (standing.apply(folder) == Standing.MAIN) {
      changes.addEmbedding(folder);
    } else {
      changes.add(Changes.Effect.UNSEEN);
    }
  }

  boolean has(Changes.Effect effect) {
    return changes.has(effect);
  }

  /** The changes since the last call. */
  Changes take() {
    anchorSearches = 0;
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
        inodeReuse.retire(found.before);
      }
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
    if (inodeReuse.couldBeMistaken(file)) {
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
    // One snapshot reports a file as gone when the other takes its folder over.
    boolean gone =
        found.after == null
            && !files.apply(requireNonNull(found.path.getParent())).containsKey(name);
    changes.add(
        found.path,
        gone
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
      if (found.before != null || found.after != null) {
        reportNewHeader(layout, found, before, after, touched);
      }
    }
    if (before.imports().contains("C") || after.imports().contains("C")) {
      changes.add(Changes.Effect.LAYOUT);
    }
  }

  private void reportNewHeader(
      BuildLayout layout, Difference found, GoHeader before, GoHeader after, Set<Path> touched) {
    boolean kept = found.before != null && found.after != null;
    boolean moved = !kept || !before.placesLike(after);
    Standing place = standing.apply(requireNonNull(found.path.getParent()));
    boolean reshapes =
        moved && (kept || !isAnchored(found.path, found.after == null ? before : after, touched));
    if (reshapes) {
      changes.add(place == Standing.OTHER ? Changes.Effect.LAYOUT : Changes.Effect.PACKAGES);
    }
    if (moved
        && found.after != null
        && place == Standing.MAIN
        && !WorkspaceFinder.isIgnoredFolder(name(found.path))) {
      changes.addArrival(after.describe(found.path), reshapes);
    }
    for (String path : before.imports()) {
      if (moved || !after.imports().contains(path)) {
        reportDropped(layout.foldersOf(path).map(standing).toList());
      }
    }
  }

  /** gopls would go on checking a skipped folder's package, though nothing watches it any more. */
  private void reportDropped(List<Standing> localFolders) {
    if (localFolders.contains(Standing.OTHER)) {
      changes.add(Changes.Effect.LAYOUT);
    } else if (!localFolders.contains(Standing.MAIN)) {
      changes.add(Changes.Effect.IMPORT_DROPPED);
    }
  }

  /** Whether another file keeps the package of one that came or went in being, before and after. */
  private boolean isAnchored(Path file, GoHeader header, Set<Path> touched) {
    Path folder = requireNonNull(file.getParent());
    String packageName = header.packageName().replaceFirst("_test$", "");
    return header.constraints().isEmpty()
        && anchorSearches++ < MAX_ANCHOR_SEARCHES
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
