package dev.goplex.watch;

import static java.util.Objects.requireNonNullElse;

import dev.goplex.workspace.Repository;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the list of the modules below one folder current. It follows folders, and only the Go files
 * that no workspace loads, so that it costs little in a repository whose modules are mostly not
 * loaded. Any thread may use it.
 */
final class ModuleSearch {
  /** The kernel limits a user's watches, and the loaded workspaces need them more. */
  private static final int MAX_WATCHES = 10_000;

  private static final Set<String> DECIDING_FILES = Set.of("go.mod", ".gitignore", ".git");

  /**
   * A folder's entries.
   *
   * @param recent whether the folder had only just changed when it was listed, so that an equal
   *     stamp does not prove equal entries
   * @param ignoreFile the stamp of the folder's {@code .gitignore}
   * @param unmatchedFiles its Go files, if {@code ./...} does not match it
   */
  private record Listing(
      FileStamp stamp,
      boolean recent,
      List<String> subfolders,
      boolean module,
      boolean workTree,
      @Nullable FileStamp ignoreFile,
      Map<Path, FileStamp> unmatchedFiles) {}

  /** A folder to list, and the top of the git work tree that it lies in. */
  private record Visit(Path folder, @Nullable Path workTree) {}

  private final Path top;
  private final FolderWatches watches;
  private final GitIgnores ignores = new GitIgnores();
  private Map<Path, Listing> listings = new HashMap<>();
  private @Nullable ModuleFolders found;
  private long lookedAt = Long.MIN_VALUE;
  private boolean closed;

  ModuleSearch(Path top, FolderWatches watches) {
    this.top = top;
    this.watches = watches;
  }

  /** The modules as of a moment of {@link System#nanoTime}, or later. Blocks. */
  synchronized ModuleFolders asOf(long moment) {
    if (found != null && lookedAt >= moment) {
      return found;
    }
    ModuleFolders last = found;
    // If this search fails, the events that it collected are lost. Clearing the result makes the
    // next search crawl.
    found = null;
    long now = System.nanoTime();
    PendingEvents.Batch batch = watches.collect(moment);
    found = last != null && !closed && !mayHaveChanged(batch) ? last : crawl();
    lookedAt = batch.everything() ? now : moment;
    return found;
  }

  /** Releases the watches. A later search still works: it crawls, and adds no watches. */
  synchronized void close() {
    closed = true;
    watches.close();
  }

  private boolean mayHaveChanged(PendingEvents.Batch batch) {
    Listing known = listings.get(top);
    FileStamp stamp = FileStamp.of(top);
    // No event tells that the top, or a folder above it, was moved or replaced.
    return known == null
        || stamp == null
        || stamp.identity() != known.stamp.identity()
        || ((batch.everything() || !batch.overflowed().isEmpty() || listings.size() > MAX_WATCHES)
            ? listings.entrySet().parallelStream()
                .anyMatch(one -> !isCurrent(one.getKey(), one.getValue()))
            : batch.paths().stream().anyMatch(this::matters));
  }

  private static boolean isCurrent(Path folder, Listing known) {
    return !known.recent
        && known.unmatchedFiles.entrySet().stream()
            .allMatch(file -> file.getValue().stillMatches(file.getKey()))
        && known.stamp.stillMatches(folder)
        && (known.ignoreFile == null
            || known.ignoreFile.stillMatches(folder.resolve(".gitignore")));
  }

  private boolean matters(Path changed) {
    String name = String.valueOf(changed.getFileName());
    return DECIDING_FILES.contains(name)
        || listings.containsKey(changed)
        || (name.endsWith(".go") && isUnmatched(requireNonNullElse(changed.getParent(), top)))
        || (!isSkipped(name) && Files.isDirectory(changed, LinkOption.NOFOLLOW_LINKS));
  }

  /** Crawls breadth first, so that git is asked about ignored folders once per level. */
  private ModuleFolders crawl() {
    if (listings.isEmpty()) {
      watches.addRoot(top);
    }
    Map<Path, Listing> now = new HashMap<>();
    Set<Path> candidates = new HashSet<>();
    List<Visit> level = List.of(new Visit(top, null));
    while (!level.isEmpty() && now.size() < ModuleFolders.MAX_FOLDERS) {
      List<Visit> next = new ArrayList<>();
      for (Visit visit : level) {
        Listing listing = list(visit.folder, now.size() <= MAX_WATCHES && !closed);
        if (listing != null) {
          now.put(visit.folder, listing);
          next.addAll(below(visit, listing));
        }
      }
      next.forEach(visit -> candidates.add(visit.folder));
      level = withoutIgnored(next);
    }
    ignores.keepOnly(candidates);
    listings.keySet().stream().filter(old -> !now.containsKey(old)).forEach(watches::cancel);
    listings = now;
    List<Path> modules =
        now.entrySet().stream()
            .filter(one -> !isUnmatched(one.getKey()))
            .filter(one -> one.getValue().module && !isOtherWorktree(one.getKey(), one.getValue()))
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    Map<Path, FileStamp> unmatched = new TreeMap<>();
    now.values().forEach(listing -> unmatched.putAll(listing.unmatchedFiles));
    long version =
        unmatched.values().stream().anyMatch(FileStamp::isRecent)
            ? System.nanoTime()
            : unmatched.hashCode();
    return new ModuleFolders(modules, level.isEmpty(), List.copyOf(unmatched.keySet()), version);
  }

  private List<Visit> below(Visit visit, Listing listing) {
    if (isOtherWorktree(visit.folder, listing)) {
      return List.of();
    }
    Path workTree = listing.workTree ? visit.folder : visit.workTree;
    return listing.subfolders.stream()
        .map(name -> new Visit(visit.folder.resolve(name), workTree))
        .toList();
  }

  /**
   * Whether a folder below the top is a linked git worktree. A submodule or a nested clone is a
   * repository of its own, so it is still searched.
   */
  private boolean isOtherWorktree(Path folder, Listing listing) {
    return listing.workTree
        && !folder.equals(top)
        && Optional.ofNullable(Repository.of(folder))
            .filter(repository -> !repository.main().equals(repository.top()))
            .isPresent();
  }

  private List<Visit> withoutIgnored(List<Visit> visits) {
    Map<Path, List<Path>> byWorkTree = new HashMap<>();
    for (Visit visit : visits) {
      if (visit.workTree != null) {
        byWorkTree.computeIfAbsent(visit.workTree, first -> new ArrayList<>()).add(visit.folder);
      }
    }
    Set<Path> ignored = new HashSet<>();
    byWorkTree.forEach((workTree, folders) -> ignored.addAll(ignores.among(workTree, folders)));
    return visits.stream().filter(visit -> !ignored.contains(visit.folder)).toList();
  }

  /** Null if the folder is gone. */
  private @Nullable Listing list(Path folder, boolean watch) {
    Listing known = listings.get(folder);
    FileStamp stamp = FileStamp.of(folder);
    if (stamp == null) {
      return null;
    }
    boolean same = known != null && known.stamp.identity() == stamp.identity();
    boolean unwatched = watch && (!same || watches.isLost(folder));
    if (unwatched) {
      watches.watch(folder);
    }
    if (known != null && !unwatched && isCurrent(folder, known)) {
      return known;
    }
    Listing listing = read(folder, stamp);
    if (known != null
        && (known.workTree != listing.workTree
            || !Objects.equals(known.ignoreFile, listing.ignoreFile))) {
      ignores.keepOnly(Set.of());
    }
    return listing;
  }

  private Listing read(Path folder, FileStamp stamp) {
    boolean recent = stamp.isRecent();
    List<String> names = List.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]));
    Map<Path, FileStamp> unmatched = new HashMap<>();
    for (String name : isUnmatched(folder) ? names : List.<String>of()) {
      if (name.endsWith(".go")
          && !WorkspaceFinder.isIgnoredFolder(name)
          && new File(folder.toFile(), name).isFile()) {
        unmatched.computeIfAbsent(folder.resolve(name), FileStamp::of);
      }
    }
    return new Listing(
        stamp,
        recent || unmatched.values().stream().anyMatch(FileStamp::isRecent),
        names.stream().filter(name -> !isSkipped(name) && isSubfolder(folder, name)).toList(),
        names.contains("go.mod") && Files.isRegularFile(folder.resolve("go.mod")),
        names.contains(".git"),
        names.contains(".gitignore") ? ignoreFileIn(folder) : null,
        unmatched);
  }

  private static @Nullable FileStamp ignoreFileIn(Path folder) {
    return FileStamp.of(folder.resolve(".gitignore"));
  }

  private static boolean isSubfolder(Path folder, String name) {
    // The first test is the cheaper, and also fails for a name that is not valid Unicode.
    return new File(folder.toFile(), name).isDirectory()
        && !Files.isSymbolicLink(folder.resolve(name));
  }

  private boolean isUnmatched(Path folder) {
    return folder.startsWith(top)
        && IntStream.range(top.getNameCount(), folder.getNameCount())
            .anyMatch(i -> WorkspaceFinder.isIgnoredFolder(folder.getName(i).toString()));
  }

  private static boolean isSkipped(String name) {
    return name.startsWith(".") || name.equals("node_modules") || name.equals("vendor");
  }
}
