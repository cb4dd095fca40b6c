package dev.goplex.daemon;

import dev.goplex.client.Clients;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.settings.Option;
import dev.goplex.settings.Quantities;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.state.StatePruner;
import dev.goplex.wire.DaemonSpec;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The daemon's one timer: it puts gopls to sleep, looks after the record, prunes old state, and
 * decides when to exit.
 */
final class Housekeeper {
  private static final Duration BUSY_PERIOD = Duration.ofSeconds(3);

  /**
   * The period of an idle daemon. Housekeeping rounds are most of what an idle daemon costs, so
   * after a few quiet rounds this longer period applies, until a client sends a message. It must
   * stay below the worker thread's idle timeout, or each round would start a new thread.
   */
  private static final Duration IDLE_PERIOD = Duration.ofSeconds(20);

  private static final int QUIET_ROUNDS = 4;
  private static final Duration SHORTEST_PERIOD = Duration.ofMillis(250);

  /** A daemon that has only just started may be waiting for its starter to attach. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  private static final long ORDINARY_HEAP = 20 << 20;

  /** What the disk says about this daemon. */
  private record Findings(
      boolean lockHeld, boolean replaced, boolean rootGone, Map<String, String> options) {}

  private final Loop loop;
  private final Log log;
  private final Daemon daemon;
  private final DaemonOptions options;
  private final Sessions sessions;
  private final Clients clients;
  private final Registration registration;
  private final DaemonSpec spec;
  private long collectedHeap;
  private long quietRounds;
  private boolean failing;

  Housekeeper(
      Loop loop,
      Log log,
      Daemon daemon,
      DaemonOptions options,
      Sessions sessions,
      Clients clients,
      Registration registration,
      DaemonSpec spec) {
    this.loop = loop;
    this.log = log;
    this.daemon = daemon;
    this.options = options;
    this.sessions = sessions;
    this.clients = clients;
    this.registration = registration;
    this.spec = spec;
  }

  void schedule() {
    quietRounds = sessions.isQuiet() ? quietRounds + 1 : 0;
    Duration period =
        Collections.min(
            List.of(
                quietRounds > QUIET_ROUNDS ? IDLE_PERIOD : BUSY_PERIOD,
                options.time(Option.HIBERNATE_AFTER).dividedBy(4),
                options.time(Option.EXIT_AFTER).dividedBy(4)));
    CompletableFuture<?> due = loop.delay(Collections.max(List.of(period, SHORTEST_PERIOD)));
    if (period.compareTo(BUSY_PERIOD) > 0) {
      due = CompletableFuture.anyOf(due, clients.nextMessage().thenRun(() -> quietRounds = 0));
    }
    due.thenCompose(woken -> loop.offload(this::inspect))
        .thenCompose(this::actOn)
        .whenComplete((done, error) -> endRound(error));
  }

  /**
   * Schedules the next round. If several rounds fail in a row, only the first failure is logged.
   */
  private void endRound(@Nullable Throwable error) {
    if (error != null && !failing) {
      log.event("housekeeping failed: " + log.explain(error));
    }
    failing = error != null;
    schedule();
  }

  private Findings inspect() {
    StateFolder state = StateFolder.of(System.getenv());
    new StatePruner(state, System.currentTimeMillis())
        .pruneIfDue(state.daemon(spec.name()).lock(registration.generation()));
    String current = Installation.running().newest().generation(spec.gopls());
    return new Findings(
        registration.republishIfHeld(),
        !current.equals(registration.generation()),
        !Files.isDirectory(spec.root()),
        options.read());
  }

  private CompletableFuture<Void> actOn(Findings found) {
    options.adopt(found.options);
    sessions.hibernate(options.time(Option.HIBERNATE_AFTER));
    long limit = Quantities.bytes(options.value(Option.MAX_MEMORY));
    if (limit != Quantities.UNLIMITED) {
      sessions.limitMemory(limit);
    }
    reasonToExit(found).ifPresent(daemon::stop);
    // Only a full collection gives back the heap that a burst of work has grown.
    long heap = Runtime.getRuntime().totalMemory();
    if (heap > ORDINARY_HEAP && heap != collectedHeap && sessions.isQuiet()) {
      System.gc();
      collectedHeap = Runtime.getRuntime().totalMemory();
    }
    return sessions
        .agents
        .pool()
        .review(options.memoryBudget())
        .thenCompose(reviewed -> sessions.closeOrphans());
  }

  private Optional<ExitReason> reasonToExit(Findings found) {
    boolean unused = clients.timeAlone().compareTo(GRACE) >= 0;
    if (!found.lockHeld) {
      return Optional.of(new ExitReason("deleted", "its state folder was deleted"));
    }
    if (daemon.isAwaited()) {
      return Optional.empty();
    }
    if ((found.replaced || daemon.isSecondChoice())
        && (unused || daemon.isAsleepWithOnlyBridges())) {
      return Optional.of(
          new ExitReason(
              "replaced",
              found.replaced
                  ? "goplex or gopls was replaced, and this generation is unused"
                  : "it is unused, and another daemon may serve"));
    }
    if (found.rootGone && unused && sessions.all().isEmpty()) {
      return Optional.of(new ExitReason("deleted", spec.root() + " is gone"));
    }
    return unused && clients.timeAlone().compareTo(options.time(Option.EXIT_AFTER)) >= 0
        ? Optional.of(new ExitReason("idle", "no client for " + options.value(Option.EXIT_AFTER)))
        : Optional.empty();
  }
}
