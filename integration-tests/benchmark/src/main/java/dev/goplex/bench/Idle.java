package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Status;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** What goplex's own processes cost while agents are attached and ask nothing. */
final class Idle implements Scenario {
  private static final Figure CPU =
      new Figure(
          "idle",
          "CPU of the idle daemon and its bridges",
          Unit.PERCENT_OF_A_CORE,
          new Target.AtMost(0.1));

  /** Long enough for the daemon's spare threads to end, and for its heap to be collected. */
  private static final Duration SETTLING = Duration.ofSeconds(30);

  @Override
  public List<Figure> figures() {
    return List.of(CPU);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    List<Agent> agents = trial.crowd();
    trial.awaitQuiet();
    Status.Daemon daemon = trial.projectCopy().sandbox().status().daemon();
    Set<Long> pids = new HashSet<>(Set.of(daemon.pid()));
    agents.forEach(agent -> pids.add(agent.pid()));
    // Beside gopls, the daemon's one child is the guard that ends gopls if the daemon dies.
    ProcessHandle.of(daemon.pid()).orElseThrow().children().forEach(child -> pids.add(child.pid()));
    pids.remove(daemon.engine().pid());

    letPass(SETTLING);
    CpuClock before = CpuClock.of(pids);
    CpuClock now = before;
    for (int second = 0; second < trial.repeats(60); second++) {
      letPass(Duration.ofSeconds(1));
      now = now.then(CpuClock.of(pids));
    }
    return Map.of(CPU, 100 * now.shareSince(before));
  }

  private static void letPass(Duration time) {
    CompletableFuture.runAsync(
            () -> {}, CompletableFuture.delayedExecutor(time.toMillis(), TimeUnit.MILLISECONDS))
        .join();
  }
}
