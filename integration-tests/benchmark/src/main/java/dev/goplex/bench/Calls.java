package dev.goplex.bench;

import dev.goplex.harness.Agent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The times of one warm agent's calls. */
final class Calls implements Scenario {
  private static final Target AS_FAST = new Target.Within(5, 1, Contender.GOPLS_MCP);
  private static final Figure CACHED =
      new Figure(
          "cached",
          "a repeated `go_symbol_references`",
          Unit.MILLISECONDS,
          new Target.Fraction(50, Contender.GOPLS_MCP),
          Target.noWorse());
  private static final Figure UNCACHED =
      new Figure(
          "uncached",
          "an uncached `go_symbol_references`",
          Unit.MILLISECONDS,
          AS_FAST,
          Target.noWorse());
  private static final Figure SEARCH =
      new Figure(
          "search",
          "an uncached `go_search`",
          Unit.MILLISECONDS,
          new Target.Times(1.05, Contender.GOPLS_MCP),
          Target.noWorse());
  private static final Figure EDIT =
      new Figure(
          "edit", "an edit, then `go_diagnostics`", Unit.MILLISECONDS, AS_FAST, Target.noWorse());

  private static final Figure AHEAD =
      new Figure(
          "ahead",
          "`go_diagnostics`, 3 s after an edit",
          Unit.MILLISECONDS,
          new Target.Fraction(2, Contender.GOPLS_MCP));

  @Override
  public List<Figure> figures() {
    return List.of(CACHED, UNCACHED, SEARCH, EDIT, AHEAD);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    Agent agent = trial.warmAgent();
    ProjectCopy projectCopy = trial.projectCopy();
    Consumer<String> references = symbol -> projectCopy.references(agent, symbol);
    double cached =
        Stopwatch.median(
            Collections.nCopies(trial.repeats(100), projectCopy.project().symbol()), references);
    double uncached = Stopwatch.median(projectCopy.otherSymbols(trial.repeats(50)), references);
    return Map.of(
        CACHED,
        cached,
        UNCACHED,
        uncached,
        SEARCH,
        Stopwatch.median(
            projectCopy.otherSymbols(trial.repeats(50)),
            symbol -> projectCopy.search(agent, symbol)),
        EDIT,
        editThenAsk(projectCopy, agent, trial.repeats(10), 0),
        AHEAD,
        editThenAsk(projectCopy, agent, trial.repeats(5), 3000));
  }

  /** The call names the edited file, since only then is plain gopls sure to see the edit. */
  private static double editThenAsk(ProjectCopy projectCopy, Agent agent, int rounds, int pause) {
    String file = projectCopy.project().file();
    String original = projectCopy.copy().read(file);
    try {
      List<Double> times = new ArrayList<>();
      for (String name : Stream.generate(projectCopy::newName).limit(rounds).toList()) {
        Path edited = projectCopy.copy().write(file, original + "\nfunc _() { " + name + "() }\n");
        Stopwatch.pause(pause);
        times.add(
            Stopwatch.time(
                () -> ProjectCopy.expect(agent.diagnostics(edited), "undefined: " + name)));
      }
      return new Samples(times).median();
    } finally {
      projectCopy.copy().write(file, original);
    }
  }
}
