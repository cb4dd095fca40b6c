package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What it costs an agent to read one declaration, and to be told of the tools. */
final class Definitions implements Scenario {
  private static final Figure TIME =
      new Figure(
          "definition",
          "an uncached `go_definition`, against `go_file_context`",
          Unit.MILLISECONDS,
          new Target.Times(1, Contender.GOPLS_MCP));
  private static final Figure SIZE =
      new Figure(
          "definition-size",
          "the size of those answers",
          Unit.BYTES,
          new Target.Fraction(10, Contender.GOPLS_MCP));
  private static final Figure LIST =
      new Figure("tool-list", "the size of the tool list", Unit.BYTES, new Target.AtMost(13_000));

  @Override
  public List<Figure> figures() {
    return List.of(TIME, SIZE, LIST);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    Agent agent = trial.warmAgent();
    ProjectCopy projectCopy = trial.projectCopy();
    List<Double> sizes = new ArrayList<>();
    double time =
        Stopwatch.median(
            projectCopy.otherSymbols(trial.repeats(50)),
            symbol ->
                sizes.add(
                    bytes(
                        trial.contender().isGoplex()
                            ? definition(projectCopy, agent, symbol)
                            : context(projectCopy, agent))));
    String list = agent.request("tools/list", Json.object()).required("result").toString();
    return Map.of(
        TIME,
        time,
        SIZE,
        new Samples(sizes).median(),
        LIST,
        bytes(ProjectCopy.expect(list, "go_search")));
  }

  private static String definition(ProjectCopy projectCopy, Agent agent, String symbol) {
    return ProjectCopy.expect(
        agent
            .call("go_definition", "symbol", projectCopy.project().module() + "." + symbol)
            .answer(),
        "." + symbol + "  " + projectCopy.project().file() + ":");
  }

  private static String context(ProjectCopy projectCopy, Agent agent) {
    return ProjectCopy.expect(
        agent
            .call("go_file_context", "file", projectCopy.copy().path(projectCopy.project().file()))
            .answer(),
        "Referenced declarations from");
  }

  private static double bytes(String text) {
    return text.getBytes(UTF_8).length;
  }
}
