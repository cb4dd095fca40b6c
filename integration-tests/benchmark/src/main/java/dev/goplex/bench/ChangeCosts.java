package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The CPU that each kind of change costs, as a part of what a load costs. */
final class ChangeCosts implements Scenario {
  private static final Figure LOAD = new Figure("load-cpu", "CPU of a load", Unit.MILLISECONDS);
  private static final Figure NEW = share("new-package", "a new package");
  private static final Figure MOVED = share("moved-package", "a moved package");
  private static final Figure CLAUSE = share("package-clause", "a changed package clause");
  private static final Figure CONSTRAINT = share("constraint", "a changed build constraint");
  private static final Figure IMPORT = share("dropped-import", "a dropped import");
  private static final Figure EMBED = share("embedded-file", "an embedded file");
  private static final Figure DELETED = share("deleted-package", "a deleted package");
  private static final Figure BRANCH = share("branch-switch", "a branch switch");
  private static final Figure FIX = share("fix", "a `go_fix`");

  private final Map<ProjectCopy, ProjectCopy> repositories = new HashMap<>();
  private final Map<ProjectCopy, Branches> branches = new HashMap<>();

  @Override
  public List<Figure> figures() {
    return List.of(LOAD, NEW, MOVED, CLAUSE, CONSTRAINT, IMPORT, EMBED, DELETED, BRANCH, FIX);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy =
        repositories.computeIfAbsent(
            trial.projectCopy(), first -> Worktrees.prepare(first, "changing", 1).get(0));
    Branches commits = branches.computeIfAbsent(projectCopy, Branches::new);
    Folder copy = projectCopy.copy();
    // The untimed pass fills gopls's disk cache for the other commit, and with the analyzers'
    // facts.
    try (Trial untimed = new Trial(projectCopy, Contender.GOPLEX, 1, true)) {
      Agent first = untimed.agent();
      first.call("go_fix", "file", projectCopy.project().file()).answer();
      commits.toggle();
      first.diagnostics();
      commits.reset();
    }
    String name = projectCopy.newName();
    String source =
        "package extra\n\nimport _ \"embed\"\nimport _ \"container/ring\"\n\n//go:embed text.txt\nvar text string\n\nfunc "
            + name
            + "() {}\n";
    Agent agent = trial.agentIn(projectCopy);
    projectCopy.search(agent, projectCopy.project().symbol());
    trial.awaitQuiet();
    Map<Figure, Double> costs = new HashMap<>();
    double load = Footprint.cpu(projectCopy.sandbox());
    costs.put(LOAD, load);
    BiConsumer<Figure, Runnable> measure =
        (figure, change) -> {
          double before = Footprint.cpu(projectCopy.sandbox());
          change.run();
          trial.awaitQuiet();
          costs.put(figure, (Footprint.cpu(projectCopy.sandbox()) - before) / load);
        };
    Consumer<String> expect = part -> ProjectCopy.expect(agent.search("'" + name), part);
    try {
      measure.accept(
          NEW,
          () -> {
            copy.write("extra/extra.go", source);
            expect.accept("extra/extra.go");
          });
      measure.accept(
          EMBED,
          () -> {
            copy.write("extra/text.txt", "");
            ProjectCopy.expect(agent.diagnostics(), "No diagnostics.");
          });
      measure.accept(
          MOVED,
          () -> {
            copy.move("extra", "moved");
            expect.accept("moved/extra.go");
          });
      measure.accept(
          CLAUSE,
          () -> {
            copy.write("moved/extra.go", source.replace("package extra", "package other"));
            expect.accept("moved/extra.go");
          });
      measure.accept(
          IMPORT,
          () -> {
            copy.write(
                "moved/extra.go",
                copy.read("moved/extra.go").replace("import _ \"container/ring\"\n", ""));
            projectCopy.search(agent, projectCopy.project().symbol());
          });
      measure.accept(
          CONSTRAINT,
          () -> {
            copy.write("moved/extra.go", "//go:build off\n\n" + copy.read("moved/extra.go"));
            expect.accept("No symbols found.");
          });
      copy.write("moved/extra.go", source);
      expect.accept("moved/extra.go");
      trial.awaitQuiet();
      measure.accept(
          DELETED,
          () -> {
            copy.delete("moved");
            expect.accept("No symbols found.");
          });
      measure.accept(
          FIX, () -> agent.call("go_fix", "file", projectCopy.project().file()).answer());
      measure.accept(
          BRANCH,
          () -> {
            commits.toggle();
            ProjectCopy.expect(agent.search("'" + Branches.SYMBOL), "feature.go");
          });
    } finally {
      commits.reset();
    }
    return costs;
  }

  private static Figure share(String id, String change) {
    return new Figure(
        id,
        "CPU of " + change + ", over that of a load",
        Unit.COUNT,
        new Target.AlsoOnPrometheus(new Target.AtMost(0.2)));
  }
}
