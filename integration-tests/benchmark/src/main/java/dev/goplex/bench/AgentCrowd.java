package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Many agents start together, with nothing running, and each does its work. */
final class AgentCrowd implements Scenario {
  static final Figure MEMORY =
      new Figure(
          "memory",
          "memory of all processes",
          Unit.MEGABYTES,
          new Target.Fraction(4, Contender.GOPLS_MCP),
          new Target.Fraction(6, Contender.GOPLS_MCP),
          new Target.Fraction(8, Contender.GOPLS_MCP),
          Target.noWorse());
  private static final Figure BRIDGE =
      new Figure(
          "bridge",
          "memory of one bridge",
          Unit.MEGABYTES,
          new Target.AtMost(15),
          new Target.AtMost(11));
  private static final Figure DAEMON =
      new Figure("daemon", "memory of the daemon's JVM", Unit.MEGABYTES, new Target.AtMost(80));
  private static final Figure TOGETHER =
      new Figure(
          "together",
          "started together with no daemon, all answered",
          Unit.MILLISECONDS,
          new Target.Fraction(5, Contender.GOPLS_MCP),
          new Target.Fraction(6, Contender.GOPLS_MCP));

  @Override
  public List<Figure> figures() {
    return List.of(MEMORY, BRIDGE, DAEMON, TOGETHER);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    Queue<Agent> agents = new ConcurrentLinkedQueue<>();
    double time =
        Stopwatch.together(
            trial.clients(),
            () -> {
              Agent agent = trial.agent();
              agents.add(agent);
              trial.projectCopy().work(agent);
            });
    double mean = trial.meanMemory();
    Footprint memory = trial.awaitQuiet();
    if (!trial.contender().equals(Contender.GOPLEX)) {
      return Map.of(TOGETHER, time, MEMORY, mean);
    }
    double bridge =
        new Samples(agents.stream().map(agent -> memory.of(agent.pid())).toList()).median();
    double daemon = memory.of(trial.projectCopy().sandbox().status().daemon().pid());
    return Map.of(TOGETHER, time, MEMORY, mean, BRIDGE, bridge, DAEMON, daemon);
  }
}
