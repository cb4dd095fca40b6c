package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Project;
import dev.goplex.harness.Sandbox;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What renames cost in bbolt, which has files for a dozen other builds. It runs only when named.
 */
final class Renames {
  static final Figure GROUP = new Figure("renames", "renames", Unit.COUNT);

  private static final Project BBOLT =
      new Project("bbolt", "go.etcd.io/bbolt", "v1.4.3", "db.go", "DB");
  private static final Pattern EDIT = Pattern.compile("edit: (\\w+)");

  private Renames() {}

  static void report(boolean quick) {
    System.out.println("| in bbolt " + BBOLT.version() + " | goplex |\n|---|---|");
    Launcher.inSandbox(
        sandbox -> {
          Agent agent = sandbox.agent(BBOLT.copyInto(sandbox));
          agent.diagnostics();
          row(
              "renaming an interface's method",
              Unit.MILLISECONDS,
              Stopwatch.time(
                  () ->
                      offer(
                          agent,
                          "freelist.ReadWriter.EstimatedWritePageSize",
                          "EstimateWriteSize")));
          row("memory after that", Unit.MEGABYTES, Footprint.now(sandbox));
          // A type's rename is tried out on a second load, and a new line in go.mod ends both
          // loads.
          endless(sandbox, agent, quick ? 12 : 120, "renames of a type", () -> {});
          Folder copy = sandbox.folder(BBOLT.title());
          endless(
              sandbox,
              agent,
              quick ? 12 : 120,
              "renames, each after a change of go.mod",
              () -> copy.write("go.mod", copy.read("go.mod") + "// more\n"));
        });
    System.out.println();
  }

  /** Renames and applies with no pause, and prints the mean memory of each third of the run. */
  private static void endless(
      Sandbox sandbox, Agent agent, int count, String title, Runnable beforeEach) {
    List<String> names = List.of("TxStats", "TxFigures");
    for (int third = 0; third < 3; third++) {
      DoubleSummaryStatistics memory = new DoubleSummaryStatistics();
      for (int i = 0; i < count / 3; i++) {
        beforeEach.run();
        String edit = offer(agent, "bbolt." + names.get(i % 2), names.get(1 - i % 2));
        ProjectCopy.expect(agent.call("go_apply", "edit", edit).answer(), "Wrote ");
        memory.accept(Footprint.now(sandbox));
      }
      row(
          "%d %s: mean memory in third %d".formatted(count, title, third + 1),
          Unit.MEGABYTES,
          memory.getAverage());
    }
  }

  private static String offer(Agent agent, String symbol, String newName) {
    String answer = agent.call("go_rename", "symbol", symbol, "new_name", newName).answer();
    return EDIT.matcher(answer)
        .results()
        .findFirst()
        .orElseThrow(() -> new AssertionError("no edit in " + answer))
        .group(1);
  }

  private static void row(String title, Unit unit, double value) {
    System.out.println("| " + title + " | " + unit.format(value) + " |");
  }
}
