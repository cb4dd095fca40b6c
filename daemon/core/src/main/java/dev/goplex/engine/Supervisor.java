package dev.goplex.engine;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.state.Fingerprint;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one engine in service for one go binary. It starts one on demand, and backs off from
 * crashes.
 */
final class Supervisor {
  private static final int FREE_RETRIES = 2;
  private static final long LONGEST_PAUSE_SECONDS = 10;

  private final Loop loop;
  private final Log log;
  private final Path gopls;
  private final Callable<GoplsProcess> spawn;
  private @Nullable CompletableFuture<Engine> spawned;
  private @Nullable CompletableFuture<Engine> ready;
  private final Set<Engine> draining = new LinkedHashSet<>();
  private int failures;
  private long failedAt;
  private String lastReason = "";
  private String startedBinary = "";

  Supervisor(Loop loop, Log log, Path gopls, Callable<GoplsProcess> spawn) {
    this.loop = loop;
    this.log = log;
    this.gopls = gopls;
    this.spawn = spawn;
  }

  CompletableFuture<Engine> engine() {
    Engine known = current();
    if (known != null && !known.isAlive()) {
      return known.ended().thenCompose(lost -> engine());
    }
    if (ready != null) {
      return ready;
    }
    Duration wait = backoff().minus(loop.since(failedAt));
    if (failures <= FREE_RETRIES || wait.isNegative()) {
      return start();
    }
    return loop.offload(() -> Fingerprint.ofFile(gopls))
        .thenCompose(
            binary -> {
              if (binary.equals(startedBinary)) {
                throw new Failure(
                    "%s (%d failures in a row; the next try is in %d s; see \"goplex logs\")"
                        .formatted(lastReason, failures, wait.toSeconds() + 1));
              }
              failures = 0;
              return engine();
            });
  }

  /** The current engine; null if no process has been started, or its end has been recorded. */
  @Nullable Engine current() {
    return spawned == null || spawned.isCompletedExceptionally() ? null : spawned.getNow(null);
  }

  /** The current engine, and those that it has replaced and that still finish their work. */
  Stream<Engine> all() {
    return Stream.concat(Stream.ofNullable(current()), draining.stream());
  }

  /** If this is the current engine, later requests get a new one while it finishes its work. */
  void replace(Engine engine, String reason) {
    if (engine.equals(current()) && engine.isAlive()) {
      draining.add(engine);
      recordEnd(reason, false);
      engine.drain(reason);
    }
  }

  CompletableFuture<?> stop(String reason) {
    failures = 0;
    List<CompletableFuture<?>> ends = new ArrayList<>();
    draining.forEach(engine -> ends.add(engine.stop(reason)));
    if (spawned != null) {
      ends.add(spawned.thenCompose(engine -> engine.stop(reason)).exceptionally(neverRan -> null));
    }
    return CompletableFuture.allOf(ends.toArray(CompletableFuture<?>[]::new));
  }

  /** The cause of the last failure, unless an engine has served since, or stayed up for a while. */
  Optional<String> trouble() {
    Engine known = current();
    boolean recovered =
        known != null && (known.hasServed() || known.age().toSeconds() > LONGEST_PAUSE_SECONDS);
    return failures == 0 || recovered ? Optional.empty() : Optional.of(lastReason);
  }

  private Duration backoff() {
    int doublings = Math.max(0, Math.min(10, failures - FREE_RETRIES - 1));
    return Duration.ofSeconds(Math.min(LONGEST_PAUSE_SECONDS, 1L << doublings));
  }

  private CompletableFuture<Engine> start() {
    spawned =
        loop.offload(() -> Fingerprint.ofFile(gopls))
            .thenCompose(
                binary -> {
                  startedBinary = binary;
                  return loop.offload(spawn);
                })
            .handle(
                (process, error) -> {
                  if (error != null) {
                    String reason = "cannot start " + gopls + ": " + log.explain(error);
                    log.event(reason);
                    recordEnd(reason, true);
                    throw new Failure(reason);
                  }
                  return new Engine(loop, log, gopls, process, this::onEnd);
                });
    ready = spawned.thenCompose(Engine::start);
    return ready;
  }

  private void onEnd(Engine engine, EngineLost lost) {
    if (!draining.remove(engine)) {
      recordEnd(log.explain(lost), !lost.isPlanned() && !engine.hasServed());
    }
  }

  private void recordEnd(String reason, boolean failed) {
    spawned = null;
    ready = null;
    failures = failed ? failures + 1 : 0;
    failedAt = loop.now();
    lastReason = reason;
  }
}
