package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The first answer after goplex has lost its gopls, beside the first of a new {@code gopls mcp}.
 */
final class Recovery implements Scenario {
  private static final Target AS_A_START = new Target.Times(1.2, Contender.GOPLS_MCP);
  private static final Target AS_FAST = new Target.Times(1.05, Contender.GOPLS_MCP);
  private static final Figure ALONE =
      new Figure(
          "alone",
          "a lone agent's first `go_search` answer, with no daemon",
          Unit.MILLISECONDS,
          new Target.Times(1.25, Contender.GOPLS_MCP));
  private static final Figure WAKE =
      new Figure(
          "wake", "first `go_search` answer on waking", Unit.MILLISECONDS, AS_A_START, AS_FAST);
  private static final Figure CRASH =
      new Figure(
          "crash",
          "first `go_search` answer after gopls is killed",
          Unit.MILLISECONDS,
          AS_A_START,
          AS_FAST);

  @Override
  public List<Figure> figures() {
    return List.of(ALONE, WAKE, CRASH);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.DROWSY_GOPLEX, Contender.GOPLS_MCP);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    // Each search is for a new name, so that no cache can answer it.
    int rounds = trial.repeats(5);
    List<String> symbols = trial.projectCopy().otherSymbols(2 * rounds);
    List<String> first = symbols.subList(0, symbols.size() / 2);
    List<String> second = symbols.subList(symbols.size() / 2, symbols.size());
    double alone =
        median(
            first,
            symbol -> {
              trial.projectCopy().sandbox().goplex("stop", "--all").run().orFail();
              return start(trial, symbol);
            });
    if (!trial.contender().isGoplex()) {
      return Map.of(
          ALONE,
          alone,
          WAKE,
          median(first, symbol -> start(trial, symbol)),
          CRASH,
          median(second, symbol -> start(trial, symbol)));
    }
    Agent agent = trial.warmAgent();
    return Map.of(
        ALONE,
        alone,
        WAKE,
        median(first, symbol -> wake(trial, agent, symbol)),
        CRASH,
        median(second, symbol -> crash(trial, agent, symbol)));
  }

  private static double start(Trial trial, String symbol) {
    List<Agent> started = new ArrayList<>();
    double time =
        Stopwatch.time(
            () -> {
              started.add(trial.agent());
              trial.projectCopy().search(started.get(0), symbol);
            });
    started.forEach(Agent::close);
    return time;
  }

  private static double wake(Trial trial, Agent agent, String symbol) {
    trial.awaitSleep();
    return Stopwatch.time(() -> trial.projectCopy().search(agent, symbol));
  }

  private static double crash(Trial trial, Agent agent, String symbol) {
    // A new request puts off the sleep, which would otherwise do the killing.
    trial.projectCopy().references(agent, symbol);
    ProcessHandle gopls =
        ProcessHandle.of(trial.projectCopy().sandbox().status().daemon().engine().pid())
            .orElseThrow();
    return Stopwatch.time(
        () -> {
          gopls.destroyForcibly();
          trial.projectCopy().search(agent, symbol);
        });
  }

  private static double median(List<String> symbols, Function<String, Double> round) {
    return new Samples(symbols.stream().map(round).toList()).median();
  }
}
