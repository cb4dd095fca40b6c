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
 * Asks a session for its diagnostics once files have changed and all is quiet, so that the answer
 * is there when an agent wants it. It gives way to any other question, and to further changes.
 */
final class DiagnosticsPrefetcher {
  /** A checkout or a generator that is still writing leaves no pause this long. */
  private static final Duration QUIET = Duration.ofMillis(250);

  /** An agent that has been silent this long is not about to ask. */
  private static final Duration INTEREST = Duration.ofMinutes(5);

  /** Without file events the disk is polled, so only for this long after a call. */
  private static final Duration POLLING = Duration.ofMinutes(1);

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
    reviewAfter(QUIET);
  }

  /** File events have come. */
  void stirred() {
    giveWay();
    reviewAfter(QUIET);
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
    stirred();
  }

  /** A call has begun. If it asks for no diagnostics, the work is taken up again afterwards. */
  void asked(Question question) {
    lastCall = loop.now();
    if (question.need() == Question.Need.STEADY_PACKAGES) {
      namesFiles = !question.files().isEmpty();
      due = false;
      changed.clear();
    } else {
      giveWay();
    }
    if (due || isPolling()) {
      reviewAfter(due ? QUIET : POLL_PERIOD);
    }
  }

  void stop() {
    stopped = true;
    giveWay();
    timer.cancel(false);
  }

  private void giveWay() {
    if (running != null) {
      due = true;
      running.cancel();
      running = null;
    }
  }

  private boolean isPolling() {
    return watcher.facts().mode() != WatchMode.EVENTS
        && loop.since(lastCall).compareTo(POLLING) < 0;
  }

  private void reviewAfter(Duration delay) {
    timer.cancel(false);
    timer = stopped ? timer : loop.after(delay, this::review);
  }

  private void review() {
    List<Engine> engines = services.engines().running();
    if (engines.isEmpty() || loop.since(lastCall).compareTo(INTEREST) > 0) {
      return;
    }
    if (engines.stream().anyMatch(Engine::isBusy) || watcher.quietTime().compareTo(QUIET) < 0) {
      reviewAfter(QUIET);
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
                reviewAfter(POLL_PERIOD.plus(loop.since(begun).multipliedBy(POLL_PAUSE_FACTOR)));
              }
              if (due && !stopped && lastCall < begun) {
                run();
              }
            });
  }

  /** An agent that named files last time probably names those that it has changed. */
  private void run() {
    Cancellation cancellation = new Cancellation();
    running = cancellation;
    due = false;
    List<Path> files = List.copyOf(changed);
    services.log().counters.add("session/ahead:diagnostics");
    watcher
        .doubtful(files)
        .thenCompose(
            doubtful ->
                ask.apply(
                    Question.ofDiagnostics(
                        namesFiles && doubtful.isEmpty() && files.size() <= MAX_NAMED_FILES
                            ? files
                            : List.of()),
                    cancellation))
        .whenComplete((answer, error) -> running = cancellation.equals(running) ? null : running);
  }
}
