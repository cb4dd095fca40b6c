package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.platform.Platform;
import dev.goplex.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Hands out one {@link Watcher} for each workspace that is in use. */
public final class Watchers {
  private record Key(Workspace workspace, Map<String, String> variables, String mode) {}

  private record SearchKey(Path top, String mode) {}

  private final Loop loop;
  private final Log log;
  private final Path cookieFolder;
  private final Runnable renewEngines;
  private final InodeReuseDetector inodeReuse = new InodeReuseDetector();
  private final Map<Key, Watcher> watchers = new HashMap<>();
  private final Map<SearchKey, ModuleSearch> searches = new ConcurrentHashMap<>();
  private @Nullable FileEvents events;

  /**
   * {@code renewEngines} must end every gopls process, because nothing else clears a file that
   * gopls has cached wrongly.
   */
  public Watchers(Loop loop, Log log, Path cookieFolder, Runnable renewEngines) {
    this.loop = loop;
    this.log = log;
    this.cookieFolder = cookieFolder;
    this.renewEngines = renewEngines;
  }

  /**
   * Follows a workspace under a build's variables; {@code mode} is the value of the {@code watcher}
   * option.
   */
  public Watcher follow(
      Workspace workspace, Map<String, String> variables, String mode, Watcher.Follower follower) {
    loop.check();
    Watcher watcher =
        watchers.computeIfAbsent(
            new Key(workspace, BuildLayout.relevant(variables), mode), this::create);
    watcher.add(follower);
    return watcher;
  }

  public void leave(Watcher.Follower follower) {
    watchers.values().removeIf(watcher -> watcher.remove(follower));
    for (SearchKey key : List.copyOf(searches.keySet())) {
      if (watchers.keySet().stream().noneMatch(used -> used.workspace.root().startsWith(key.top))) {
        ModuleSearch unneeded = requireNonNull(searches.remove(key));
        loop.offload(Executors.callable(unneeded::close));
      }
    }
  }

  /**
   * The modules at and below a folder, as of a moment or later. The folder stays watched for as
   * long as a workspace in it is followed. Blocks, and is safe on any thread.
   */
  public ModuleFolders modulesIn(Path top, String mode, long moment) {
    return searches
        .computeIfAbsent(
            new SearchKey(top, mode),
            first -> new ModuleSearch(top, watches(mode, new PendingEvents(() -> {}))))
        .asOf(moment);
  }

  private FolderWatches watches(String mode, PendingEvents pendingEvents) {
    // Only on request: Watchman's documents vouch for the order of its cookie on Linux alone.
    if (mode.equals("watchman")) {
      return new FolderWatches(new WatchmanRoots(System.getenv()), pendingEvents, log);
    }
    FileEvents source =
        Platform.current().ordersFileEvents() && !mode.equals("scan") ? events() : null;
    return new FolderWatches(source, mode.equals("events"), pendingEvents, log);
  }

  private Watcher create(Key key) {
    return new Watcher(
        loop,
        pendingEvents ->
            new SourceTree(
                key.workspace, key.variables, inodeReuse, () -> watches(key.mode, pendingEvents)),
        changes -> {
          if (changes.has(Changes.Effect.EDIT_WITH_OLD_STAMP)) {
            inodeReuse.forget();
            renewEngines.run();
          }
        });
  }

  private synchronized @Nullable FileEvents events() {
    if (events == null) {
      try {
        events = new FileEvents(cookieFolder);
      } catch (IOException limitReached) {
        log.event("cannot watch files: " + limitReached.getMessage() + "; scanning instead");
      }
    }
    return events;
  }
}
