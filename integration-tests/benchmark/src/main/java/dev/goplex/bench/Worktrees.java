package dev.goplex.bench;

import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Agents are spread evenly over git worktrees of the project, and each does its work. */
final class Worktrees implements Scenario {
  private static final int COUNT = 4;
  private static final Figure MEMORY =
      new Figure(
          "worktrees",
          "memory, in up to " + COUNT + " worktrees",
          Unit.MEGABYTES,
          new Target.Fraction(2, Contender.GOPLS_MCP),
          new Target.Fraction(3, Contender.GOPLS_MCP),
          new Target.Fraction(5, Contender.GOPLS_MCP));

  private final Map<ProjectCopy, List<ProjectCopy>> prepared = new HashMap<>();

  @Override
  public List<Figure> figures() {
    return List.of(MEMORY);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    List<ProjectCopy> worktrees =
        prepared.computeIfAbsent(
            trial.projectCopy(), projectCopy -> prepare(projectCopy, "worktree", COUNT));
    AtomicInteger next = new AtomicInteger();
    Stopwatch.together(
        trial.clients(),
        () -> {
          ProjectCopy worktree = worktrees.get(next.getAndIncrement() % COUNT);
          worktree.work(trial.agentIn(worktree));
        });
    return Map.of(MEMORY, trial.meanMemory());
  }

  /** The repository is a second copy, so that the other figures are measured without one. */
  static List<ProjectCopy> prepare(ProjectCopy projectCopy, String name, int count) {
    Sandbox sandbox = projectCopy.sandbox();
    Folder main = sandbox.folder(name + 0);
    sandbox.command("cp", "-R", projectCopy.copy().root() + "/.", main.root()).run().orFail();
    Command git = sandbox.command("git").in(main);
    git.args("init", "-q").run().orFail();
    git.args("add", "--all", "--force").run().orFail();
    git.args("commit", "-q", "-m", "Start").run().orFail();
    List<ProjectCopy> worktrees = new ArrayList<>(List.of(projectCopy.in(main)));
    while (worktrees.size() < count) {
      Folder linked = sandbox.folder(name + worktrees.size());
      git.args("worktree", "add", "-q", "--detach", linked.root()).run().orFail();
      worktrees.add(projectCopy.in(linked));
    }
    // The keys of gopls's disk cache hold paths, so each worktree needs its own untimed pass.
    for (ProjectCopy worktree : worktrees) {
      try (Trial first = new Trial(worktree, Contender.GOPLS_MCP, 1, true)) {
        first.warmAgent();
      }
    }
    return worktrees;
  }
}
