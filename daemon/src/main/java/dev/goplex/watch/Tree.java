package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.workspace.ModFile;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * All that one workspace's build reads on this disk: its modules, their local replacements, and the
 * skipped folders that turn out to matter. It is confined to one thread.
 */
final class Tree implements Snapshot.Observer {
  private static final int MAX_NAMED_FOLDERS = 256;

  /**
   * For each file that comes or goes gopls walks all that it knows, so many call for a new load.
   */
  private static final int MAX_ADDED_OR_DELETED = 100;

  private record Difference(Path path, @Nullable SourceFile before, @Nullable SourceFile after) {}

  private final Workspace workspace;
  private final Lookalikes lookalikes;
  private final FolderWatches crawledWatches;
  private final FolderWatches adoptedWatches;
  private final Snapshot crawled;
  private final Snapshot adopted;
  private final Imports imports = new Imports();
  private final Embeds embeds = new Embeds();
  private final Set<Path> named = new HashSet<>();
  private final ArrayList<Difference> differences = new ArrayList<>();
  private List<Path> modules = List.of();
  private Changes changes = new Changes();
  private boolean started;
  private boolean backdated;
  private boolean unfinished;
  private long losses;

  Tree(Workspace workspace, Lookalikes lookalikes, Supplier<FolderWatches> watches) {
    this.workspace = workspace;
    this.lookalikes = lookalikes;
    crawledWatches = watches.get();
    adoptedWatches = watches.get();
    crawled = new Snapshot(crawledWatches, this, true);
    adopted = new Snapshot(adoptedWatches, this, false);
  }

  /** All that has changed since the last call. The first call crawls, and reports no file. */
  Changes sync() {
    return sync(System.nanoTime());
  }

  /** As {@link #sync()}, but changes after a moment of {@link System#nanoTime} may be left. */
  Changes sync(long moment) {
    Inbox.Mail mail = crawledWatches.collect(moment);
    // The events that a failed sync took are gone, so the next one looks everywhere.
    Inbox.Mail places = unfinished ? new Inbox.Mail(mail.paths(), mail.overflowed(), true) : mail;
    unfinished = true;
    crawled.update(places);
    adopted.update(places);
    boolean modulesChanged =
        differences.stream().anyMatch(found -> SourceFile.isModuleFile(name(found.path)));
    if (!started || modulesChanged) {
      findRoots();
    }
    // A folder that an import brings in can import another.
    for (boolean again = !started; again || !differences.isEmpty(); again = false) {
      digest(started);
      if (!started || changes.has(Changes.Effect.METADATA)) {
        adopt();
      }
    }
    if (imports.lostDependency(this::isLoaded)) {
      changes.add(Changes.Effect.LAYOUT);
    }
    if (embeds.update(folder -> places.isEmpty() && crawled.covers(folder))) {
      changes.add(Changes.Effect.UNSEEN);
    }
    started = true;
    unfinished = false;
    return takeChanges();
  }

  /** Tracks the folders of files that a client has named, from now on. */
  Changes include(Set<Path> folders) {
    Changes before = sync();
    if (named.size() > MAX_NAMED_FOLDERS) {
      // Editors name each folder only once, so those that need no name go first.
      named.removeIf(crawled::covers);
    }
    if (named.size() > MAX_NAMED_FOLDERS) {
      named.clear();
      before.add(Changes.Effect.LAYOUT);
    }
    if (named.addAll(folders)) {
      adopt();
      digest(false);
      before.addAll(takeChanges());
    }
    return before;
  }

  /** Whether a file is surely part of what gopls loads for the workspace, in every build. */
  boolean isAlwaysLoaded(Path file) {
    Path folder = requireNonNull(file.getParent());
    SourceFile source = crawled.filesIn(folder).get(name(file));
    return source != null && source.isUnconditional(name(file)) && isLoaded(folder);
  }

  /** The files of the workspace's packages that some builds leave out, by path. */
  List<ConstrainedFile> constrainedFiles() {
    return crawled.folders().stream()
        .filter(this::isLoaded)
        .flatMap(
            folder ->
                crawled.filesIn(folder).entrySet().stream()
                    .flatMap(file -> file.getValue().constrained(folder, file.getKey()).stream()))
        .sorted(Comparator.comparing(file -> file.path))
        .toList();
  }

  Watcher.Facts facts() {
    return new Watcher.Facts(
        crawledWatches.usesEvents(), backdated, losses, modules, Set.copyOf(imports.modulePaths()));
  }

  void close() {
    crawled.setRoots(Set.of());
    adopted.setRoots(Set.of());
    digest(false);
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

  private Changes takeChanges() {
    Changes taken = changes;
    changes = new Changes();
    return taken;
  }

  private boolean isLoaded(Path folder) {
    Path module = folder;
    while (module != null
        && crawled.covers(module)
        && !crawled.filesIn(module).containsKey("go.mod")) {
      module = module.endsWith("vendor") ? null : module.getParent();
    }
    return module != null && modules.contains(module);
  }

  private void findRoots() {
    modules = workspace.modules();
    Set<Path> roots = workspace.sourceRoots();
    Map<String, Path> byModulePath = new HashMap<>();
    roots.forEach(root -> byModulePath.put(ModFile.read(root.resolve("go.mod")).module(), root));
    byModulePath.remove("");
    imports.setModules(byModulePath);
    if (workspace.workFile() != null) {
      roots.add(workspace.root().resolve("vendor"));
    }
    crawled.setRoots(roots);
  }

  private void adopt() {
    Set<Path> folders = new HashSet<>(named);
    imports.folders().forEach(folders::add);
    folders.add(workspace.root());
    folders.removeIf(crawled::covers);
    adopted.setRoots(folders);
  }

  /**
   * Brings what is derived from the files up to date, and with {@code report} tells of them too.
   */
  private void digest(boolean report) {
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
        SourceFile now = filesIn(requireNonNull(found.path.getParent())).get(name(found.path));
        embeds.set(found.path, now == null ? List.of() : now.header().embeds());
      }
      if (found.after != null) {
        checkTimes(found.after);
      }
      if (report) {
        report(found, before, after, touched);
      }
    }
    differences.clear();
    // A first crawl would otherwise leave room for every file of the tree.
    differences.trimToSize();
  }

  private void checkTimes(SourceFile file) {
    if (lookalikes.couldBeMistaken(file)) {
      changes.add(Changes.Effect.LOOKALIKE);
    }
    if (file.stamp().isBackdated() && !file.header().equals(GoHeader.NONE) && !backdated) {
      backdated = true;
      changes.add(Changes.Effect.UNSEEN);
    }
  }

  private void report(Difference found, GoHeader before, GoHeader after, Set<Path> touched) {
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
    if (!name.endsWith(".go")) {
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
        && filesIn(folder).entrySet().stream()
            .anyMatch(
                other ->
                    !other.getKey().endsWith("_test.go")
                        && other.getValue().header().packageName().equals(packageName)
                        && !touched.contains(folder.resolve(other.getKey()))
                        && other.getValue().isUnconditional(other.getKey()));
  }

  private boolean holdsGo(Path folder) {
    return filesIn(folder).keySet().stream().anyMatch(name -> name.endsWith(".go"));
  }

  private Map<String, SourceFile> filesIn(Path folder) {
    return (crawled.covers(folder) ? crawled : adopted).filesIn(folder);
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
