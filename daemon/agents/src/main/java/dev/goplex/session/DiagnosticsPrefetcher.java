package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.engine.Engine;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Changes;
import dev.goplex.watch.WatchMode;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Asks a session for its diagnostics once files have stopped changing, so that the answer is cached
 * when an agent wants it. Any other question, or a further change, cancels the prefetch.
 */
final class DiagnosticsPrefetcher {
  /**
   * How long the disk must be quiet before a prefetch. A checkout or a generator that is still
   * writing leaves no pause this long.
   */
  private static final Duration QUIET = Duration.ofMillis(250);

  /** Prefetching stops when no agent has called for this long. */
  private static final Duration MAX_AGENT_SILENCE = Duration.ofMinutes(5);

  /** Without file events the disk must be polled. Polling stops this long after the last call. */
  private static final Duration POLL_WINDOW = Duration.ofMinutes(1);

  private static final Duration POLL_PERIOD = Duration.ofSeconds(1);
  private static final int POLL_PAUSE_FACTOR = 20;
  private static final int MAX_NAMED_FILES = 10;

  private final Services services;
  private final Loop loop;
  private final Watcher watcher;
  private final BiFunction<Question, Cancellation, CompletableFuture<?>> ask;

  /** The Go files that have changed since diagnostics were last asked for. */
  private final Set<Path> changed = new LinkedHashSet<>();

  private Future<?> timer = completedFuture(null);
  private @Nullable Cancellation running;
  private boolean due;
  private boolean namesFiles;
  private boolean stopped;
  private long changeCount;
  private long lastCall;

  DiagnosticsPrefetcher(
      Services services,
      Watcher watcher,
      BiFunction<Question, Cancellation, CompletableFuture<?>> ask) {
    this.services = services;
    this.loop = services.loop();
    this.watcher = watcher;
    this.ask = ask;
    lastCall = loop.now();
  }

  /** The workspace has been loaded, and has not been diagnosed yet. */
  void loaded() {
    due = true;
    checkAfter(QUIET);
  }

  /** File events have come. */
  void onFileEvents() {
    cancelPrefetch();
    checkAfter(QUIET);
  }

  void changed(Changes changes) {
    due = true;
    changeCount++;
    changes
        .files()
        .forEach(
            (file, kind) -> {
              if (kind == Changes.Kind.DELETED) {
                changed.remove(file);
              } else if (file.toString().endsWith(".go") && changed.size() <= MAX_NAMED_FILES) {
                changed.add(file);
              }
            });
    onFileEvents();
  }

  /**
   * Notes that a call has begun. Unless it asks for diagnostics, a running prefetch is cancelled
   * and repeated later.
   */
  void asked(Question.Need need, List<Path> files) {
    lastCall = loop.now();
    if (need == Question.Need.TYPE_CHECK) {
      namesFiles = !files.isEmpty();
      due = false;
      changed.clear();
    } else {
      cancelPrefetch();
    }
    if (due || isPolling()) {
      checkAfter(due ? QUIET : POLL_PERIOD);
    }
  }

  void stop() {
    stopped = true;
    cancelPrefetch();
    timer.cancel(false);
  }

  private void cancelPrefetch() {
    if (running != null) {
      due = true;
      running.cancel();
      running = null;
    }
  }

  private boolean isPolling() {
    return watcher.facts().mode() != WatchMode.EVENTS
        && loop.since(lastCall).compareTo(POLL_WINDOW) < 0;
  }

  private void checkAfter(Duration delay) {
    timer.cancel(false);
    timer = stopped ? timer : loop.after(delay, this::prefetchIfQuiet);
  }

  private void prefetchIfQuiet() {
    List<Engine> engines = services.engines().running();
    if (engines.isEmpty() || loop.since(lastCall).compareTo(MAX_AGENT_SILENCE) > 0) {
      return;
    }
    if (engines.stream().anyMatch(Engine::isBusy) || watcher.quietTime().compareTo(QUIET) < 0) {
      checkAfter(QUIET);
      return;
    }
    long countBefore = changeCount;
    long begun = loop.now();
    watcher
        .sync()
        .thenRun(
            () -> {
              // A poll that finds changes cannot tell whether more are coming.
              if (changeCount != countBefore && watcher.facts().mode() != WatchMode.EVENTS) {
                return;
              }
              if (isPolling()) {
                checkAfter(POLL_PERIOD.plus(loop.since(begun).multipliedBy(POLL_PAUSE_FACTOR)));
              }
              if (due && !stopped && lastCall < begun) {
                run();
              }
            });
  }

  /**
   * Starts a prefetch. If the last request for diagnostics named files, the next will probably name
   * the changed files, so the prefetch names them too.
   */
  private void run() {
    Cancellation cancellation = new Cancellation();
    running = cancellation;
    due = false;
    List<Path> files = List.copyOf(changed);
    services.log().counters.add("session/ahead:diagnostics");
    watcher
        .possiblyOutsideBuild(files)
        .thenCompose(
            possiblyOutside ->
                ask.apply(
                    Question.ofDiagnostics(
                        namesFiles && possiblyOutside.isEmpty() && files.size() <= MAX_NAMED_FILES
                            ? files
                            : List.of()),
                    cancellation))
        .whenComplete((answer, error) -> running = cancellation.equals(running) ? null : running);
  }
}
