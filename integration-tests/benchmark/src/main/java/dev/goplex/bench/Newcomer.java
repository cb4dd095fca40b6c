package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An agent joins one that is at work already, and searches for what nobody has asked yet. */
final class Newcomer implements Scenario {
  private static final Figure JOIN =
      new Figure(
          "join",
          "new agent on a warm daemon, launch to first `go_search` answer",
          Unit.MILLISECONDS,
          new Target.Fraction(5, Contender.GOPLS_MCP));

  @Override
  public List<Figure> figures() {
    return List.of(JOIN);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    trial.warmAgent();
    List<Double> times = new ArrayList<>();
    for (String symbol : trial.projectCopy().otherSymbols(trial.repeats(5))) {
      List<Agent> joined = new ArrayList<>();
      times.add(
          Stopwatch.time(
              () -> {
                joined.add(trial.agent());
                trial.projectCopy().search(joined.get(0), symbol);
              }));
      joined.forEach(Agent::close);
    }
    return Map.of(JOIN, new Samples(times).median());
  }
}
