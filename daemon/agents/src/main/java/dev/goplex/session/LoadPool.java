package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.Engine;
import dev.goplex.loop.Internal;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Quantities;
import dev.goplex.toolchain.ProcessMemory;
import java.time.Duration;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * All of the agents' loads in one daemon. It decides when each may run ({@link LoadTurns}) and how
 * long it stays ({@link Purpose#life}, {@link MemoryBudget}). Sessions use a load through a {@link
 * Lease}, and start another when the pool has dropped it.
 */
@Internal
public final class LoadPool {
  /** Work that takes longer may wait for a download, or hang, and must not hold up the others. */
  private static final Duration LONGEST_TURN = Duration.ofSeconds(8);

  /** What a load is taken to hold, where the system does not tell gopls's size. */
  private static final long ORDINARY_LOAD = 150 << 20;

  private static final int LEAST_BUILDS = 16;

  private final Services services;
  private final Loop loop;

  /** A load keeps about two cores busy. */
  private final LoadTurns turns =
      new LoadTurns(Math.max(2, Runtime.getRuntime().availableProcessors() / 2));

  private final MemoryBudget memory = new MemoryBudget();
  private final Set<GoplsLoad> loads = new LinkedHashSet<>();
  private volatile long budget;
  private boolean exceeded;

  LoadPool(Services services, long budget) {
    this.services = services;
    this.loop = services.loop();
    this.budget = budget;
  }

  /**
   * A new load, which {@code make} builds around its turn to run.
   *
   * @param waitingAgents the agents whose calls now wait for it
   */
  GoplsLoad start(
      Supplier<? extends Collection<?>> waitingAgents,
      Function<CompletableFuture<Void>, GoplsLoad> make) {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    GoplsLoad load = make.apply(begun);
    inTurn(
        waitingAgents,
        () -> {
          begun.complete(null);
          return load.loaded();
        });
    loads.add(load);
    load.closed().thenRun(() -> loads.remove(load));
    memory.loaded(load.name(), loop.now());
    return load;
  }

  /**
   * Runs work that keeps the cores busy and fills gopls's heap: a load, or the type-checking of
   * one. More of it at once would end no sooner, and Go would keep twice the sum of their peaks.
   */
  <T> CompletableFuture<T> inTurn(
      Supplier<? extends Collection<?>> waitingAgents, Supplier<CompletableFuture<T>> work) {
    LoadTurns.Turn turn = turns.queue(waitingAgents);
    return turn.begun.thenCompose(
        granted -> {
          Future<?> limit = loop.after(LONGEST_TURN, turn::end);
          return completedFuture(turn)
              .thenCompose(begun -> work.get())
              .whenComplete(
                  (result, error) -> {
                    limit.cancel(false);
                    loop.post(turn::end);
                  });
        });
  }

  /** The most other builds of one workspace that the budget lets a call hold at once. */
  int buildsPerCall() {
    return (int) Math.max(LEAST_BUILDS, Math.min(1000, budget / ORDINARY_LOAD));
  }

  /** Drops the loads that have been unused too long, and those that a budget has no room for. */
  public CompletableFuture<Void> review(long bytes) {
    budget = bytes;
    for (GoplsLoad load : inService()) {
      if (load.idleTime().compareTo(load.reason().purpose().life) > 0) {
        load.retire();
      }
    }
    List<Long> pids =
        services.engines().running().stream()
            .filter(engine -> !engine.isDraining())
            .map(Engine::pid)
            .toList();
    return loads.isEmpty() && !exceeded
        ? completedFuture(null)
        : loop.offload(() -> pids.stream().mapToLong(ProcessMemory::resident).sum())
            .thenAccept(this::keepWithinBudget);
  }

  /** Retires the loads of an engine that has been replaced. */
  public void leave(Engine engine) {
    inService().stream()
        .filter(load -> load.engine().equals(Optional.of(engine)))
        .forEach(GoplsLoad::retire);
  }

  public int size() {
    return loads.size();
  }

  /** The members that {@code goplex status} shows. */
  public ObjectNode describe() {
    ObjectNode report =
        Json.object(
            "loads",
            inService().stream().map(GoplsLoad::describe).toList(),
            "overBudget",
            exceeded);
    return budget == Quantities.UNLIMITED ? report : report.put("budget", budget);
  }

  private void keepWithinBudget(long resident) {
    IdentityHashMap<MemoryBudget.Usage, GoplsLoad> byUsage = new IdentityHashMap<>();
    for (GoplsLoad load : inService()) {
      byUsage.put(
          new MemoryBudget.Usage(load.name(), load.reason().purpose(), load.idleTime()), load);
    }
    long used = resident > 0 ? resident : byUsage.size() * ORDINARY_LOAD;
    MemoryBudget.Verdict verdict =
        memory.judge(List.copyOf(byUsage.keySet()), used, budget, loop.now());
    String fact =
        "gopls holds %d MB, more than the memory-budget of %d MB"
            .formatted(used >> 20, budget >> 20);
    for (MemoryBudget.Usage usage : verdict.dropped()) {
      GoplsLoad load = requireNonNull(byUsage.get(usage));
      services.log().event(fact + "; dropping " + load);
      load.drop();
    }
    if (verdict.exceeded() && !exceeded) {
      services.log().event(fact + ", but the work needs the loads that are left, so they stay");
    }
    exceeded = verdict.exceeded();
  }

  private List<GoplsLoad> inService() {
    return loads.stream().filter(GoplsLoad::isInService).toList();
  }
}
