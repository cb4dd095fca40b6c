package dev.goplex.watch;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.loop.SharedReading;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives the loop access to a workspace's {@link SourceTree}, which runs on a thread of its own. The
 * sessions of one workspace share a watcher.
 */
public final class Watcher {

  /**
   * What is known of the tree as of its last sync.
   *
   * @param backdated whether a Go file's mtime was set back, so that the go command's package index
   *     may be stale
   * @param losses a count that rises whenever a source file may have been deleted, even one that no
   *     sync saw
   * @param modules the folders of the main modules, as the go command spells them
   * @param modulePaths the paths of the modules that are on this disk, replacements included
   * @param mayHaveCycle whether imports form a cycle, if the files of all builds are taken together
   * @param steadySince nothing that the crawl found was changed after this time, so whatever read
   *     the tree between then and the crawl saw the same; null before the crawl
   */
  public record Facts(
      WatchMode mode,
      boolean backdated,
      long losses,
      List<Path> modules,
      Set<String> modulePaths,
      boolean mayHaveCycle,
      @Nullable Instant steadySince) {}

  /** A session that follows a tree. */
  public interface Follower {
    /** Called, in order, before the sync that found the changes completes. */
    void changed(Changes changes);

    /** Events have come, so a sync would probably find something. */
    default void onFileEvents() {}
  }

  private record Synced(Changes changes, Facts facts) {}

  private final Loop loop;
  private final long createdAt;
  private final Executor thread = Loop.serial("tree");
  private final SourceTree tree;
  private final PendingEvents pendingEvents;
  private final Consumer<Changes> owner;
  private final Set<Follower> followers = new LinkedHashSet<>();
  private Facts facts = new Facts(WatchMode.SCAN, false, 0, List.of(), Set.of(), false, null);
  private final ChangeLog log = new ChangeLog();
  private final SharedReading<Void> syncs = new SharedReading<>();
  private final AtomicLong wantedUntil = new AtomicLong(Long.MIN_VALUE);
  private long syncedUntil = Long.MIN_VALUE;

  /** As {@link #syncedUntil}, but on the tree's thread, which is ahead of the loop. */
  private long lookedUntil = Long.MIN_VALUE;

  /** {@code owner} is told of changes before the followers are. */
  Watcher(Loop loop, Function<PendingEvents, SourceTree> tree, Consumer<Changes> owner) {
    this.loop = loop;
    this.createdAt = loop.now();
    this.owner = owner;
    this.pendingEvents = new PendingEvents(() -> loop.post(this::notifyOfEvents));
    this.tree = tree.apply(pendingEvents);
  }

  /** Completes when the followers have heard of every change that finished before this call. */
  public CompletableFuture<Void> sync() {
    return sync(loop.now());
  }

  /**
   * As {@link #sync()}, but only for the changes before a moment. The steps of one call pass the
   * same moment, and so share one sync.
   */
  public CompletableFuture<Void> sync(long moment) {
    if (syncedUntil >= moment) {
      return completedFuture(null);
    }
    // Raise the moment before joining a queued sync. That sync reads the moment only after it has
    // begun, when no caller can join it any more.
    wantedUntil.accumulateAndGet(moment, Math::max);
    return syncs.get(
        begin -> {
          AtomicLong covered = new AtomicLong();
          return runAndPublishChanges(
                  () -> {
                    // A scan that an earlier call has begun need not be repeated if it began late
                    // enough.
                    begin.run();
                    long wanted = wantedUntil.get();
                    if (wanted <= lookedUntil) {
                      covered.set(lookedUntil);
                      return new Changes();
                    }
                    long now = System.nanoTime();
                    Changes changes = tree.sync(wanted);
                    lookedUntil = tree.facts().mode() == WatchMode.EVENTS ? wanted : now;
                    covered.set(lookedUntil);
                    return changes;
                  })
              .thenRun(() -> syncedUntil = Math.max(syncedUntil, covered.get()));
        });
  }

  /** Syncs, and gives all that was found after the sync for an earlier moment. */
  public CompletableFuture<Changes> changesSince(long moment) {
    return sync().thenApply(synced -> log.since(moment));
  }

  /** The moment that the last sync was for. */
  public long syncedUntil() {
    return Math.max(syncedUntil, createdAt);
  }

  /**
   * The files of the workspace's packages whose package clause cannot be read, as of the last sync.
   */
  public CompletableFuture<List<Path>> filesWithoutClause() {
    return loop.offload(thread, tree::filesWithoutClause);
  }

  /** The tree's files, as of the last sync. */
  public CompletableFuture<TreeFiles> files() {
    return loop.offload(thread, tree::files);
  }

  /** Completes when the tree has been crawled, however long ago. */
  public CompletableFuture<Void> crawled() {
    return facts.steadySince == null ? sync(createdAt) : completedFuture(null);
  }

  /** How long ago the last file event came. */
  public Duration quietTime() {
    return loop.since(pendingEvents.lastEvent());
  }

  /** The files of the workspace's packages that some builds leave out, as of the last sync. */
  public CompletableFuture<List<ConstrainedFile>> constrainedFiles() {
    return loop.offload(thread, tree::constrainedFiles);
  }

  /**
   * Runs a short disk read on the tree's thread. That thread is already awake right after a sync,
   * so no worker thread has to be woken.
   */
  public <T> CompletableFuture<T> onTreeThread(Callable<T> look) {
    return loop.offload(thread, look);
  }

  /** Syncs, and tracks the folders of these files too, although the first crawl skipped them. */
  public CompletableFuture<Void> include(Collection<Path> files) {
    Set<Path> folders = files.stream().map(Path::getParent).collect(Collectors.toSet());
    return runAndPublishChanges(() -> tree.include(folders));
  }

  /** The subset of the files that may be outside the loaded build. */
  public CompletableFuture<List<Path>> possiblyOutsideBuild(List<Path> files) {
    return files.isEmpty()
        ? completedFuture(files)
        : loop.offload(
            thread, () -> files.stream().filter(file -> !tree.isAlwaysLoaded(file)).toList());
  }

  public Facts facts() {
    return facts;
  }

  void add(Follower follower) {
    followers.add(follower);
  }

  /** Removes a follower. If it was the last one, this releases the watches and returns true. */
  boolean remove(Follower follower) {
    if (!followers.remove(follower) || !followers.isEmpty()) {
      return false;
    }
    thread.execute(tree::close);
    return true;
  }

  private void notifyOfEvents() {
    List.copyOf(followers).forEach(Follower::onFileEvents);
  }

  private CompletableFuture<Void> runAndPublishChanges(Supplier<Changes> how) {
    if (followers.isEmpty()) {
      return failedFuture(new Failure("the workspace was unloaded"));
    }
    return loop.offload(thread, () -> new Synced(how.get(), tree.facts()))
        .thenAccept(
            synced -> {
              facts = synced.facts;
              if (!synced.changes.isEmpty()) {
                log.add(syncedUntil, synced.changes, loop.now());
                owner.accept(synced.changes);
                List.copyOf(followers).forEach(follower -> follower.changed(synced.changes));
              }
            });
  }
}
