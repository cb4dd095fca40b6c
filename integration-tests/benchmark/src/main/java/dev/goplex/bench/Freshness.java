package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import java.util.List;
import java.util.Map;

/** Rounds of renaming a function on disk, and at once searching for its new name. */
final class Freshness implements Scenario {
  private static final String FOLDER = "benchedit";
  private static final Figure STALE =
      new Figure(
          "stale",
          "stale answers per 1,000 edit-then-ask rounds",
          Unit.COUNT,
          new Target.AtMost(0));

  @Override
  public List<Figure> figures() {
    return List.of(STALE);
  }

  /** A median over runs could hide a stale answer. */
  @Override
  public int runs(int asked) {
    return 1;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy = trial.projectCopy();
    String first = rename(projectCopy);
    try {
      Agent agent = trial.agent(Json.object("roots", Json.object()));
      ProjectCopy.expect(agent.search(first), first);
      trial.awaitQuiet();
      reportRoot(agent, projectCopy.copy());
      trial.awaitQuiet();
      String second = rename(projectCopy);
      Patience.await(trial.contender().name() + " to notice any edit at all")
          .until(() -> agent.search(second).contains(second + " ("));

      int rounds = trial.repeats(1000);
      int stale = 0;
      for (int round = 0; round < rounds; round++) {
        String name = rename(projectCopy);
        if (!agent.search(name).contains(name + " (")) {
          stale++;
        }
      }
      return Map.of(STALE, 1000.0 * stale / rounds);
    } finally {
      projectCopy.copy().delete(FOLDER);
    }
  }

  private static String rename(ProjectCopy projectCopy) {
    String name = projectCopy.newName();
    projectCopy
        .copy()
        .write(FOLDER + "/edit.go", "package " + FOLDER + "\n\nfunc " + name + "() {}\n");
    return name;
  }

  /**
   * Plain gopls watches only the roots that its client reports, so this is its best case. False if
   * it has not asked.
   */
  static boolean reportRoot(Agent agent, Folder root) {
    JsonNode roots = Json.object("roots", List.of(Json.object("uri", root.root().toUri())));
    for (JsonNode message : agent.untaken()) {
      if (message.path("method").asText().equals("roots/list")) {
        agent.send(Json.object("jsonrpc", "2.0", "id", message.get("id"), "result", roots));
        return true;
      }
    }
    return false;
  }
}
