package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.loop.Loop;
import dev.goplex.session.OutsideInputs;
import dev.goplex.session.Services;
import dev.goplex.watch.Changes;
import dev.goplex.watch.WatchMode;
import dev.goplex.watch.Watcher;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Watches the workspaces that contain an editor session's folders and open documents. gopls runs
 * the go command in folders as the editor spells them, so the folders are watched without resolving
 * symbolic links.
 */
final class WorkspaceWatches {
  /**
   * The delay that batches the file events of one save or checkout. No answer waits for it, because
   * a request syncs at once.
   */
  private static final Duration BATCH_DELAY = Duration.ofMillis(20);

  private static final Duration SCAN_PERIOD = Duration.ofSeconds(2);

  /** Hears of changes on disk. */
  interface Listener {
    void changed(Map<Path, Changes.Kind> files, boolean needsNewSession);

    /**
     * Whether an editor is connected and expects diagnostics, so that changes must be looked for
     * even without a request.
     */
    boolean isAttended();
  }

  /** A workspace, with the variables that its folder is built under. */
  private record WatchTarget(Workspace workspace, Map<String, String> variables) {}

  private final Services services;
  private final Loop loop;
  private final EditorKey key;
  private final Listener listener;
  private final Map<Path, CompletableFuture<Void>> covered = new HashMap<>();
  private final Map<WatchTarget, Follower> followers = new HashMap<>();
  private @Nullable String outsideInputs;
  private boolean syncScheduled;
  private boolean stale;
  private long stopCount;

  WorkspaceWatches(Services services, EditorKey key, Listener listener) {
    this.services = services;
    this.loop = services.loop();
    this.key = key;
    this.listener = listener;
  }

  /** Completes when the session's folders, and those of a view's documents, are watched. */
  CompletableFuture<Void> cover(View view) {
    covered.values().removeIf(CompletableFuture::isCompletedExceptionally);
    return CompletableFuture.allOf(
        Stream.concat(key.roots().stream(), view.documents().keySet().stream().map(Path::getParent))
            .filter(Objects::nonNull)
            .map(folder -> covered.computeIfAbsent(folder, this::follow))
            .toArray(CompletableFuture<?>[]::new));
  }

  /** Completes when the listener has heard of every change that finished before this call. */
  CompletableFuture<Void> sync() {
    long begun = loop.now();
    List<CompletableFuture<?>> checks = new ArrayList<>();
    followers.values().forEach(follower -> checks.add(follower.watcher.sync()));
    Callable<String> fingerprint = () -> OutsideInputs.fingerprint(key.build());
    checks.add(
        followers.values().stream()
            .findAny()
            .map(follower -> follower.watcher.onTreeThread(fingerprint))
            .orElseGet(() -> loop.offload(fingerprint))
            .thenAccept(this::compareOutsideInputs));
    return CompletableFuture.allOf(checks.toArray(CompletableFuture<?>[]::new))
        .thenRun(
            () -> {
              if (scans()) {
                syncAfter(SCAN_PERIOD.plus(loop.since(begun).multipliedBy(20)));
              }
            });
  }

  /**
   * Whether, since the last call, the disk has changed in a way that leaves a running gopls
   * different from a new one, even after it is told of the change. For example, a running gopls
   * does not load a new package that nothing imports. The call clears the flag.
   */
  boolean takeStale() {
    boolean before = stale;
    stale = false;
    return before;
  }

  /**
   * The sync that a request waits for. An editor that watches files reports changes to gopls
   * itself. Its requests therefore do not wait for a scan of the disk, just as they would not with
   * a gopls of its own.
   */
  CompletableFuture<Void> syncForRequest() {
    if (!key.watchesFiles() || mode() != WatchMode.SCAN) {
      return sync();
    }
    syncAfter(SCAN_PERIOD);
    return loop.offload(() -> OutsideInputs.fingerprint(key.build()))
        .thenAccept(this::compareOutsideInputs);
  }

  /** The slowest way in which one of its workspaces is watched. */
  WatchMode mode() {
    return followers.values().stream()
        .map(follower -> follower.watcher.facts().mode())
        .max(Comparator.naturalOrder())
        .orElse(WatchMode.EVENTS);
  }

  private boolean scans() {
    return mode() != WatchMode.EVENTS;
  }

  boolean isBackdated() {
    return followers.values().stream().anyMatch(follower -> follower.watcher.facts().backdated());
  }

  /** Frees the watches, until the next {@link #cover}. */
  void stop() {
    stopCount++;
    followers.values().forEach(services.watchers()::leave);
    followers.clear();
    covered.clear();
  }

  private void compareOutsideInputs(String now) {
    boolean changed = outsideInputs != null && !outsideInputs.equals(now);
    outsideInputs = now;
    if (changed) {
      listener.changed(Map.of(), true);
    }
  }

  private void syncAfter(Duration delay) {
    if (!syncScheduled) {
      syncScheduled = true;
      loop.after(
          delay,
          () -> {
            syncScheduled = false;
            if (listener.isAttended()) {
              sync();
            }
          });
    }
  }

  private CompletableFuture<Void> follow(Path folder) {
    // The watches may be stopped while the workspace is being looked up. A follower added after
    // that would keep the session and its watches alive forever.
    long stopsBefore = stopCount;
    return loop.offload(() -> targetsOf(folder))
        .thenCompose(
            targets ->
                stopCount != stopsBefore
                    ? completedFuture(null)
                    : CompletableFuture.allOf(
                        targets.stream()
                            .map(target -> followers.computeIfAbsent(target, Follower::new).watcher)
                            .map(watcher -> watcher.include(List.of(folder.resolve("go.mod"))))
                            .toArray(CompletableFuture<?>[]::new)));
  }

  private List<WatchTarget> targetsOf(Path folder) {
    Map<String, String> variables = new HashMap<>(key.build().variables());
    key.setting(folder, "env").forEachEntry((name, value) -> variables.put(name, value.asText()));
    return workspacesOf(folder, new WorkspaceFinder(variables)).stream()
        .filter(workspace -> !workspace.isInstalled())
        .map(workspace -> new WatchTarget(workspace, variables))
        .toList();
  }

  /** The workspaces that gopls may load for a folder, with their paths as gopls spells them. */
  private static List<Workspace> workspacesOf(Path folder, WorkspaceFinder finder) {
    Workspace found = finder.enclosing(folder);
    if (found == null) {
      Workspace real = finder.enclosing(RealPaths.of(folder));
      return real == null
          ? List.of()
          : List.of(new Workspace(ancestorResolvingTo(real.root(), folder), null));
    }
    // gopls loads a module on its own if go.work spells it differently.
    Path module = WorkspaceFinder.nearest(folder, "go.mod");
    return module != null
            && found.modules().contains(RealPaths.of(module))
            && !found.spelledModules().contains(module)
        ? List.of(found, new Workspace(module, null))
        : List.of(found);
  }

  /**
   * The folder at or above {@code folder} whose real path is {@code real}; {@code folder} itself if
   * there is none.
   */
  private static Path ancestorResolvingTo(Path real, Path folder) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent)
        .filter(above -> RealPaths.of(above).equals(real))
        .findFirst()
        .orElse(folder);
  }

  private final class Follower implements Watcher.Follower {
    private final Watcher watcher;

    Follower(WatchTarget target) {
      this.watcher =
          services.watchers().follow(target.workspace, target.variables, key.watcher(), this);
    }

    @Override
    public void changed(Changes changes) {
      Map<Path, Changes.Kind> files = changes.files();
      if (files.keySet().stream()
          .anyMatch(path -> path.endsWith("go.mod") || path.endsWith("go.work"))) {
        // Folders may belong to other workspaces now.
        covered.values().removeIf(CompletableFuture::isDone);
      }
      stale |=
          Stream.of(Changes.Effect.LAYOUT, Changes.Effect.PACKAGES, Changes.Effect.IMPORT_DROPPED)
              .anyMatch(changes::has);
      listener.changed(
          files,
          Stream.of(
                  Changes.Effect.UNSEEN, Changes.Effect.EDIT_WITH_OLD_STAMP, Changes.Effect.EMBEDS)
              .anyMatch(changes::has));
    }

    @Override
    public void onFileEvents() {
      syncAfter(BATCH_DELAY);
    }
  }

  /** Completes when the files of these editors' views are watched. */
  CompletableFuture<Void> coverAll(Set<Editor> editors) {
    return CompletableFuture.allOf(
        editors.stream().map(editor -> cover(editor.view)).toArray(CompletableFuture<?>[]::new));
  }
}
