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
    ProjectCopy projectCopy = trial.projectCopy();
    List<Agent> agents =
        Stream.generate(trial::agent).limit(trial.repeats(Target.CLIENTS)).toList();
    agents.forEach(projectCopy::work);
    List<String> symbols = projectCopy.otherSymbols(trial.repeats(50));
    String file = projectCopy.project().file();
    String original = projectCopy.copy().read(file);
    try {
      for (int call = 0; call < trial.repeats(CALLS); call++) {
        if (call % CALLS_PER_EDIT == 0) {
          projectCopy.copy().write(file, original + "\n// " + projectCopy.newName() + "\n");
        }
        Agent agent = agents.get(call % agents.size());
        String symbol = symbols.get(call / 2 % symbols.size());
        if (call % 2 == 0) {
          projectCopy.references(agent, symbol);
        } else {
          projectCopy.search(agent, symbol);
        }
      }
      return Map.of(DAEMON, trial.awaitQuiet().of(projectCopy.sandbox().status().daemon().pid()));
    } finally {
      projectCopy.copy().write(file, original);
    }
  }
}
