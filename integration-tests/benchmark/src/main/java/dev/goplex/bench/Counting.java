package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Patience;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What counting costs a cached call. Two daemons differ by more than the target, so one daemon is
 * turned on and off, and the rounds on each side of a change are compared.
 */
final class Counting implements Scenario {
  private static final Figure COST =
      new Figure(
          "counting",
          "throughput of cached calls with counters off, over that with them on",
          Unit.COUNT,
          new Target.AtMost(1.02));
  private static final String SETTINGS = ".config/goplex/config.toml";
  private static final int IN_FLIGHT = 16;

  @Override
  public List<Figure> figures() {
    return List.of(COST);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  /** One run is a median over many changes already, and takes minutes. */
  @Override
  public int runs(int asked) {
    return 1;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy = trial.projectCopy();
    Agent agent = trial.warmAgent();
    URI metrics =
        UrlAgent.printedBy(projectCopy.sandbox().goplex("url").in(projectCopy.copy()))
            .resolve("/metrics");
    Folder home = new Folder(projectCopy.sandbox().home());
    List<Double> ratios = new ArrayList<>();
    try {
      // Untimed, for the JIT compilers.
      time(trial, agent);
      boolean on = true;
      double before = time(trial, agent);
      for (int change = 0; change < trial.repeats(12); change++) {
        boolean wanted = !on;
        home.saveByRename(SETTINGS, "counters = \"" + (wanted ? "on" : "off") + "\"\n");
        Patience.await("the daemon to heed the option")
            .until(() -> isCounting(projectCopy, agent, metrics) == wanted);
        double after = time(trial, agent);
        ratios.add(on ? before / after : after / before);
        before = after;
        on = wanted;
      }
    } finally {
      home.write(SETTINGS, "");
    }
    return Map.of(COST, new Samples(ratios).median());
  }

  /** The whole time and not a median, so that saving the counts is part of it. */
  private static double time(Trial trial, Agent agent) {
    ProjectCopy projectCopy = trial.projectCopy();
    String symbol = projectCopy.project().symbol();
    JsonNode call = projectCopy.referencesTo(symbol);
    return Stopwatch.time(
        () -> {
          for (int batch = 0; batch < trial.repeats(1000); batch++) {
            List<Integer> ids =
                Stream.generate(() -> agent.submit("tools/call", call)).limit(IN_FLIGHT).toList();
            ids.forEach(
                id ->
                    projectCopy.expectReferences(symbol, ToolResult.of(agent.reply(id)).answer()));
          }
        });
  }

  private static boolean isCounting(ProjectCopy projectCopy, Agent agent, URI metrics) {
    List<String> before = hits(metrics);
    projectCopy.references(agent, projectCopy.project().symbol());
    return !hits(metrics).equals(before);
  }

  private static List<String> hits(URI metrics) {
    try (UrlAgent.Answer answer = UrlAgent.send("GET", metrics, "")) {
      return answer.text().lines().filter(line -> line.contains("chart=\"cache\"")).toList();
    }
  }
}
