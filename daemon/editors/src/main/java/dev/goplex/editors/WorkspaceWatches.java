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
 * Follows the workspaces that an editors' session touches. gopls runs the go command in the folders
 * as editors spell them, so those are followed with their links unresolved.
 */
final class WorkspaceWatches {
  /**
   * Gathers the events of one save or checkout. No answer waits for this: a request syncs at once.
   */
  private static final Duration GATHER = Duration.ofMillis(20);

  private static final Duration SCAN_PERIOD = Duration.ofSeconds(2);

  /** Hears of changes on disk. */
  interface Listener {
    void changed(Map<Path, Changes.Kind> files, boolean needsNewSession);

    /** Whether an editor waits for diagnostics, so that changes must be looked for unasked. */
    boolean isAttended();
  }

  /** A workspace, with the variables that its folder is built under. */
  private record Place(Workspace workspace, Map<String, String> variables) {}

  private final Services services;
  private final Loop loop;
  private final EditorKey key;
  private final Listener listener;
  private final Map<Path, CompletableFuture<Void>> covered = new HashMap<>();
  private final Map<Place, Follower> followers = new HashMap<>();
  private @Nullable String inputs;
  private boolean syncDue;
  private boolean drifted;
  private long stops;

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
    List<CompletableFuture<?>> looks = new ArrayList<>();
    followers.values().forEach(follower -> looks.add(follower.watcher.sync()));
    Callable<String> fingerprint = () -> OutsideInputs.fingerprint(key.build());
    looks.add(
        followers.values().stream()
            .findAny()
            .map(follower -> follower.watcher.alongside(fingerprint))
            .orElseGet(() -> loop.offload(fingerprint))
            .thenAccept(this::compareInputs));
    return CompletableFuture.allOf(looks.toArray(CompletableFuture<?>[]::new))
        .thenRun(
            () -> {
              if (scans()) {
                syncAfter(SCAN_PERIOD.plus(loop.since(begun).multipliedBy(20)));
              }
            });
  }

  /**
   * Whether, since the last call, the disk has changed so that a gopls that is told of it still
   * differs from a new one: it does not load a new package that nothing imports, say.
   */
  boolean takeDrift() {
    boolean before = drifted;
    drifted = false;
    return before;
  }

  /**
   * What a request waits for. An editor that watches files tells gopls of changes itself, so it
   * waits for no scan, as with a gopls of its own.
   */
  CompletableFuture<Void> syncForRequest() {
    if (!key.watchesFiles() || mode() != WatchMode.SCAN) {
      return sync();
    }
    syncAfter(SCAN_PERIOD);
    return loop.offload(() -> OutsideInputs.fingerprint(key.build()))
        .thenAccept(this::compareInputs);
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
    stops++;
    followers.values().forEach(services.watchers()::leave);
    followers.clear();
    covered.clear();
  }

  private void compareInputs(String now) {
    boolean changed = inputs != null && !inputs.equals(now);
    inputs = now;
    if (changed) {
      listener.changed(Map.of(), true);
    }
  }

  private void syncAfter(Duration delay) {
    if (!syncDue) {
      syncDue = true;
      loop.after(
          delay,
          () -> {
            syncDue = false;
            if (listener.isAttended()) {
              sync();
            }
          });
    }
  }

  private CompletableFuture<Void> follow(Path folder) {
    // A follower that came after the session's end would keep it, and its watches, for good.
    long stopsBefore = stops;
    return loop.offload(() -> find(folder))
        .thenCompose(
            places ->
                stops != stopsBefore
                    ? completedFuture(null)
                    : CompletableFuture.allOf(
                        places.stream()
                            .map(place -> followers.computeIfAbsent(place, Follower::new).watcher)
                            .map(watcher -> watcher.include(List.of(folder.resolve("go.mod"))))
                            .toArray(CompletableFuture<?>[]::new)));
  }

  private List<Place> find(Path folder) {
    Map<String, String> variables = new HashMap<>(key.build().variables());
    key.setting(folder, "env").forEachEntry((name, value) -> variables.put(name, value.asText()));
    return workspacesOf(folder, new WorkspaceFinder(variables)).stream()
        .filter(workspace -> !workspace.isInstalled())
        .map(workspace -> new Place(workspace, variables))
        .toList();
  }

  /** The workspaces that gopls may load for a folder, as it spells them. */
  private static List<Workspace> workspacesOf(Path folder, WorkspaceFinder finder) {
    Workspace found = finder.enclosing(folder);
    if (found == null) {
      Workspace real = finder.enclosing(RealPaths.of(folder));
      return real == null ? List.of() : List.of(new Workspace(spelling(real.root(), folder), null));
    }
    // gopls loads a module on its own if go.work spells it differently.
    Path module = WorkspaceFinder.nearest(folder, "go.mod");
    return module != null
            && found.modules().contains(RealPaths.of(module))
            && !found.spelledModules().contains(module)
        ? List.of(found, new Workspace(module, null))
        : List.of(found);
  }

  /** The folder at or above {@code folder} that leads to a real one; else {@code folder} itself. */
  private static Path spelling(Path real, Path folder) {
    return Stream.iterate(folder, Objects::nonNull, Path::getParent)
        .filter(above -> RealPaths.of(above).equals(real))
        .findFirst()
        .orElse(folder);
  }

  private final class Follower implements Watcher.Follower {
    private final Watcher watcher;

    Follower(Place place) {
      this.watcher =
          services.watchers().follow(place.workspace, place.variables, key.watcher(), this);
    }

    @Override
    public void changed(Changes changes) {
      Map<Path, Changes.Kind> files = changes.files();
      if (files.keySet().stream()
          .anyMatch(path -> path.endsWith("go.mod") || path.endsWith("go.work"))) {
        // Folders may belong to other workspaces now.
        covered.values().removeIf(CompletableFuture::isDone);
      }
      drifted |=
          Stream.of(Changes.Effect.LAYOUT, Changes.Effect.PACKAGES, Changes.Effect.IMPORT_DROPPED)
              .anyMatch(changes::has);
      listener.changed(
          files,
          Stream.of(Changes.Effect.UNSEEN, Changes.Effect.LOOKALIKE, Changes.Effect.EMBEDS)
              .anyMatch(changes::has));
    }

    @Override
    public void stirred() {
      syncAfter(GATHER);
    }
  }

  /** Completes when the files of these editors' views are watched. */
  CompletableFuture<Void> coverAll(Set<Editor> editors) {
    return CompletableFuture.allOf(
        editors.stream().map(editor -> cover(editor.view)).toArray(CompletableFuture<?>[]::new));
  }
}
