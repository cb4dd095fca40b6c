package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.util.List;
import java.util.Map;

/** Agents do their work and stay attached, until goplex has stopped its gopls. */
final class Asleep implements Scenario {
  private static final Figure MEMORY =
      new Figure(
          "asleep",
          "memory, attached and asleep",
          Unit.MEGABYTES,
          new Target.Fraction(10, Contender.GOPLS_MCP),
          new Target.Fraction(15, Contender.GOPLS_MCP));

  @Override
  public List<Figure> figures() {
    return List.of(MEMORY);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.DROWSY_GOPLEX, Contender.GOPLS_MCP);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    List<Agent> agents = trial.crowd();
    if (trial.contender().isGoplex()) {
      trial.awaitSleep();
    }
    double memory = trial.awaitQuiet().total();
    // A client that had been dropped would have made the figure smaller.
    agents.forEach(
        agent -> trial.projectCopy().search(agent, trial.projectCopy().project().symbol()));
    return Map.of(MEMORY, memory);
  }
}
