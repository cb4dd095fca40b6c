package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files on this disk that one workspace's build reads. One snapshot crawls the modules and
 * their local replacements. A second snapshot adopts single folders outside the crawl, which
 * imports lead to or clients name. Paths are spelled as in the {@link BuildLayout}. A tree is
 * confined to one thread.
 */
final class SourceTree {
  private static final int MAX_NAMED_FOLDERS = 256;

  private final Workspace workspace;
  private final Map<String, String> variables;
  private final PolledFile goEnv = new PolledFile();
  private final PolledFile driver = new PolledFile();
  private final FolderWatches crawledWatches;
  private final FolderWatches adoptedWatches;
  private final ChangeDigest digest;
  private final FolderSnapshot crawled;
  private final FolderSnapshot adopted;
  private final Set<Path> namedFolders = new HashSet<>();
  private BuildLayout layout = BuildLayout.NONE;
  private Set<List<Path>> importCycles = Set.of();
  private boolean started;
  private @Nullable Instant steadySince;
  private boolean lastSyncFailed;

  SourceTree(
      Workspace workspace,
      Map<String, String> variables,
      InodeReuseDetector inodeReuse,
      Supplier<FolderWatches> watches) {
    this.workspace = workspace;
    this.variables = variables;
    digest = new ChangeDigest(inodeReuse, this::filesIn, this::roleOf);
    crawledWatches = watches.get();
    // Adopted folders are followed without their subfolders, but Watchman always watches
    // recursively.
    adoptedWatches = watches.get().withoutWatchman();
    crawled = new FolderSnapshot(crawledWatches, digest, true);
    adopted = new FolderSnapshot(adoptedWatches, digest, false);
  }

  /** All that has changed since the last call. The first call crawls, and reports no file. */
  Changes sync() {
    return sync(System.nanoTime());
  }

  /**
   * As {@link #sync()}, but changes made after a moment of {@link System#nanoTime} may be left for
   * the next sync.
   */
  Changes sync(long moment) {
    PendingEvents.Batch batch = crawledWatches.collect(moment);
    // A sync that failed has consumed its events, so the next one checks the whole tree.
    PendingEvents.Batch toCheck =
        lastSyncFailed ? new PendingEvents.Batch(batch.paths(), batch.overflowed(), true) : batch;
    lastSyncFailed = true;
    crawled.update(toCheck);
    adopted.update(
        crawledWatches.mode() == WatchMode.WATCHMAN ? PendingEvents.Batch.EVERYTHING : toCheck);
    boolean layoutChanged =
        (goEnv.takeChange(GoEnv.file(variables)) || !started || digest.hasModuleFile())
            && readLayout();
    // A newly adopted folder can import further folders, so repeat until nothing is pending.
    for (boolean again = layoutChanged || !started; again || digest.isPending(); again = false) {
      digest.process(layout, started);
      if (layoutChanged || !started || digest.has(Changes.Effect.METADATA)) {
        adopt();
      }
    }
    if (driver.takeChange(BuildLayout.driverFile(workspace, variables)) && started) {
      digest.add(Changes.Effect.METADATA);
      digest.add(Changes.Effect.UNSEEN);
    }
    // gopls lists a changed package again by its import path, which a driver need not understand.
    if (layout.kind() == BuildLayout.Kind.DRIVER && digest.has(Changes.Effect.METADATA)) {
      digest.add(Changes.Effect.LAYOUT);
    }
    digest
        .embeds
        .update(folder -> toCheck.isEmpty() && crawled.covers(folder))
        .forEach(digest::addEmbedding);
    if (!started || digest.has(Changes.Effect.METADATA)) {
      followImportCycles();
    }
    if (!started) {
      steadySince = lastChange();
    }
    started = true;
    lastSyncFailed = false;
    return digest.take();
  }

  /** Tracks the folders of files that a client has named, from now on. */
  Changes include(Set<Path> folders) {
    if (started
        && folders.stream().allMatch(crawled::covers)
        && namedFolders.size() <= MAX_NAMED_FOLDERS) {
      namedFolders.addAll(folders);
      return new Changes();
    }
    Changes before = sync();
    if (namedFolders.size() > MAX_NAMED_FOLDERS) {
      // Editors name each folder only once. So first forget only the folders that the crawl covers
      // anyway.
      namedFolders.removeIf(crawled::covers);
    }
    if (namedFolders.size() > MAX_NAMED_FOLDERS) {
      namedFolders.clear();
      before.add(Changes.Effect.LAYOUT);
    }
    if (namedFolders.addAll(folders)) {
      for (adopt(); digest.isPending(); adopt()) {
        digest.process(layout, false);
      }
      before.addAll(digest.take());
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

  TreeFiles files() {
    Map<Path, Long> hashes = new HashMap<>();
    for (FolderSnapshot snapshot : List.of(crawled, adopted)) {
      snapshot
          .folders()
          .forEach(
              folder ->
                  snapshot
                      .filesIn(folder)
                      .forEach((name, file) -> hashes.put(folder.resolve(name), file.hash())));
    }
    return new TreeFiles(hashes, layout);
  }

  List<Path> filesWithoutClause() {
    return digest.withoutClause.stream()
        .filter(file -> isLoaded(requireNonNull(file.getParent())))
        .sorted()
        .toList();
  }

  Watcher.Facts facts() {
    return new Watcher.Facts(
        crawledWatches.mode(),
        digest.isBackdated(),
        digest.losses(),
        layout.modules(),
        Set.copyOf(layout.byModulePath().keySet()),
        !importCycles.isEmpty(),
        steadySince);
  }

  void close() {
    crawled.setRoots(Set.of());
    adopted.setRoots(Set.of());
    crawledWatches.close();
    digest.process(layout, false);
  }

  /** gopls drops one import of a cycle, and does not take it up again when another one goes. */
  private void followImportCycles() {
    Set<Path> folders = new TreeSet<>(crawled.folders());
    folders.addAll(adopted.folders());
    Map<String, List<Path>> resolved = new HashMap<>();
    Set<List<Path>> before = importCycles;
    importCycles =
        Set.copyOf(
            new ImportOrder(
                    folders,
                    this::headersIn,
                    path ->
                        resolved.computeIfAbsent(path, first -> layout.foldersOf(path).toList()))
                .cycles());
    if (!importCycles.containsAll(before)) {
      digest.add(Changes.Effect.LAYOUT);
    }
  }

  /** Of the files that some build has. */
  private Map<Path, GoHeader> headersIn(Path folder) {
    Map<Path, GoHeader> headers = new TreeMap<>();
    filesIn(folder)
        .forEach(
            (name, file) -> {
              if (file.isPackageFile(name)
                  && file.constrained(folder, name)
                      .filter(ConstrainedFile::isSwitchedOff)
                      .isEmpty()) {
                headers.put(folder.resolve(name), file.header());
              }
            });
    return headers;
  }

  /** The latest time at which anything that is now known can have changed. */
  private Instant lastChange() {
    LongStream times =
        Stream.of(crawled.changeTimes(), adopted.changeTimes(), digest.embeds.changeTimes())
            .flatMapToLong(some -> some);
    long newest = times.max().orElse(0);
    // A local file system takes its times from a clock that lags by a tick. Others count in
    // seconds.
    boolean exact = crawledWatches.mode() == WatchMode.EVENTS && newest % 1_000_000 != 0;
    return Instant.EPOCH.plusNanos(newest).plusMillis(exact ? 20 : FileStamp.COARSEST_MILLIS);
  }

  /**
   * How the package in a folder gets loaded. The folder need not exist: it may just have been
   * deleted, or a wrong import may name it.
   */
  private ChangeDigest.FolderRole roleOf(Path folder) {
    for (Path at = folder; layout.hasModules() && at.getParent() != null; at = at.getParent()) {
      if (layout.modules().contains(at)) {
        return ChangeDigest.FolderRole.MAIN;
      }
      if (at.endsWith("vendor")) {
        break;
      }
      if (layout.roots().contains(at)) {
        return ChangeDigest.FolderRole.REPLACEMENT;
      }
      if (layout.skips(at.getParent(), name(at))
          || crawled.filesIn(at).containsKey("go.mod")
          || (!crawled.covers(at) && Files.isSymbolicLink(at))) {
        break;
      }
    }
    return ChangeDigest.FolderRole.OTHER;
  }

  private boolean isLoaded(Path folder) {
    for (Path at = folder; at != null && crawled.covers(at); at = at.getParent()) {
      if (layout.modules().contains(at)) {
        return true;
      }
      if (at.endsWith("vendor")
          || (layout.hasModules() && crawled.filesIn(at).containsKey("go.mod"))) {
        return false;
      }
    }
    return false;
  }

  /** Reads the layout again and follows it; true if it differs from the one before. */
  private boolean readLayout() {
    BuildLayout before = layout;
    layout = BuildLayout.of(workspace, variables);
    if (layout.equals(before)) {
      return false;
    }
    crawled.setLayout(layout);
    adopted.setLayout(layout);
    crawled.setRoots(layout.roots());
    return true;
  }

  /** Follows the folders outside the crawl that imports lead to or that clients have named. */
  private void adopt() {
    Set<Path> folders = new HashSet<>(namedFolders);
    digest.imports.paths().flatMap(layout::foldersOf).forEach(folders::add);
    folders.add(BuildLayout.top(workspace));
    if (layout.kind() == BuildLayout.Kind.GOPATH) {
      Set<Path> roots = new HashSet<>(layout.roots());
      List<Path> packages =
          Stream.concat(roots.stream(), folders.stream().filter(digest::holdsGo)).toList();
      layout.vendorFoldersOf(packages).stream()
          .filter(vendor -> !vendor.startsWith(workspace.root()))
          .forEach(roots::add);
      crawled.setRoots(roots);
    }
    folders.removeIf(crawled::covers);
    adopted.setRoots(folders);
  }

  private Map<String, SourceFile> filesIn(Path folder) {
    return (crawled.covers(folder) ? crawled : adopted).filesIn(folder);
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
