package dev.goplex.daemon;

import static java.util.Objects.requireNonNull;

import dev.goplex.editors.EditorSessions;
import dev.goplex.engine.Engine;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import dev.goplex.toolchain.ProcessMemory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The sessions of agents and of editors together, and the engines under them. */
final class Sessions {
  /** With {@code hibernate-after = never}, a session that nobody needs still closes after this. */
  private static final Duration UNATTENDED_LIMIT = Duration.ofMinutes(30);

  private static final Duration QUIET = Duration.ofSeconds(2);

  /**
   * gopls keeps memory of sessions that have ended. An engine is therefore renewed once this many
   * have, or twice as many as would have to be loaded again if that is more.
   */
  private static final int MAX_ENDED_LOADS = 20;

  final AgentSessions agents;
  final EditorSessions editors;

  private final Services services;
  private final MemoryLimit memoryLimit = new MemoryLimit();

  Sessions(Services services, long memoryBudget) {
    this.services = services;
    agents = new AgentSessions(services, memoryBudget);
    editors = new EditorSessions(services);
  }

  List<Session> all() {
    return Stream.concat(agents.all().stream(), editors.all().stream()).toList();
  }

  boolean isQuiet() {
    return all().stream().allMatch(session -> session.idleTime().compareTo(QUIET) >= 0);
  }

  /**
   * Closes the sessions that have been idle this long, and stops the engines that are left without
   * one.
   */
  void hibernate(Duration after) {
    List<Session> byRecency =
        all().stream().sorted(Comparator.comparing(Session::idleTime)).toList();
    for (Session session : byRecency) {
      Duration idle = session.idleTime();
      boolean needed = session.isAttended() || session.equals(byRecency.get(0));
      if (!idle.isZero()
          && (idle.compareTo(after) >= 0 || (!needed && idle.compareTo(UNATTENDED_LIMIT) >= 0))) {
        session.close();
      }
    }
    boolean waking = byRecency.stream().anyMatch(session -> session.idleTime().isZero());
    for (Engine engine : services.engines().running()) {
      if (!waking && engine.isUnusedFor(after)) {
        engine.stop("it is idle, and sleeps until the next request");
      } else if (engine.endedLoads() >= Math.max(MAX_ENDED_LOADS, 2 * agents.pool().size())) {
        renew(engine, "it keeps memory of " + engine.endedLoads() + " sessions that have ended");
      }
    }
  }

  /** Closes the sessions of folders that are gone, such as removed worktrees. */
  CompletableFuture<Void> closeOrphans() {
    Map<Session, List<Path>> roots = new HashMap<>();
    all().stream()
        .filter(session -> !session.isAttended())
        .forEach(session -> roots.put(session, session.roots()));
    return services
        .loop()
        .offload(
            () ->
                roots.keySet().stream()
                    .filter(
                        session ->
                            requireNonNull(roots.get(session)).stream()
                                .noneMatch(Files::isDirectory))
                    .toList())
        .thenAccept(
            orphans ->
                orphans.stream()
                    .filter(session -> all().contains(session) && !session.idleTime().isZero())
                    .forEach(Session::close));
  }

  /** Renews the engines that have outgrown a limit. */
  void limitMemory(long limit) {
    for (Engine engine : services.engines().running()) {
      services
          .loop()
          .offload(() -> ProcessMemory.resident(engine.pid()))
          .thenAccept(
              size -> {
                String fact = "gopls holds " + (size >> 20) + " MB, more than max-memory";
                switch (engine.isDraining()
                    ? MemoryLimit.Verdict.KEEP
                    : memoryLimit.judge(limit, size, engine.age())) {
                  case RENEW -> renew(engine, fact);
                  case TOLERATE ->
                      services.log().event(fact + ", but it is new, so renewing it would not help");
                  case KEEP -> {}
                }
              });
    }
  }

  /** Renews gopls, and ends the go commands. Editors' sessions come back by themselves. */
  CompletableFuture<Void> restart() {
    return services
        .engines()
        .renew("asked to restart")
        .runAfterBoth(agents.cancelCommands(), agents::warmUp);
  }

  /** Hands over to a new engine. The old one finishes the calls that it has begun. */
  private void renew(Engine engine, String reason) {
    if (!engine.isDraining()) {
      services.engines().replace(engine, reason);
      agents.leave(engine);
    }
  }
}
