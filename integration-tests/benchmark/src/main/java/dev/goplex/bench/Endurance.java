package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Agents take turns at many calls. An edit now and then empties the cache of answers. */
final class Endurance implements Scenario {
  private static final int CALLS = 10_000;
  private static final int CALLS_PER_EDIT = 2_000;
  private static final Figure DAEMON =
      new Figure(
          "endurance",
          "memory of the daemon's JVM after 10,000 calls",
          Unit.MEGABYTES,
          new Target.AtMost(80),
          new Target.AtMost(60));

  @Override
  public List<Figure> figures() {
    return List.of(DAEMON);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    Stage stage = trial.stage();
    List<Agent> agents =
        Stream.generate(trial::agent).limit(trial.repeats(Target.CLIENTS)).toList();
    agents.forEach(stage::work);
    List<String> symbols = stage.otherSymbols(trial.repeats(50));
    String file = stage.project().file();
    String original = stage.copy().read(file);
    try {
      for (int call = 0; call < trial.repeats(CALLS); call++) {
        if (call % CALLS_PER_EDIT == 0) {
          stage.copy().write(file, original + "\n// " + stage.newName() + "\n");
        }
        Agent agent = agents.get(call % agents.size());
        String symbol = symbols.get(call / 2 % symbols.size());
        if (call % 2 == 0) {
          stage.references(agent, symbol);
        } else {
          stage.search(agent, symbol);
        }
      }
      return Map.of(DAEMON, trial.awaitQuiet().of(stage.sandbox().status().daemon().pid()));
    } finally {
      stage.copy().write(file, original);
    }
  }
}
