package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Project;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Each agent gets a new git worktree, at a path that no cache has seen, and takes turns of an edit,
 * {@code go_diagnostics} on the edited file, and one {@code go_symbol_references}.
 */
final class WorktreeEach implements Scenario {
  private static final int TURNS = 3;
  private static final int SECONDS_AFTER = 20;

  /** A symbol and the file that declares it. */
  private record Asked(String file, String symbol) {}

  private final Asked inCaddy;
  private final Figure memory;
  private final Figure cpu;
  private final Figure waiting;
  private final Map<ProjectCopy, ProjectCopy> repositories = new HashMap<>();

  private WorktreeEach(String id, String title, Asked inCaddy) {
    this.inCaddy = inCaddy;
    memory =
        new Figure(
            id + "-memory",
            title + ": memory",
            Unit.MEGABYTES,
            new Target.Fraction(4, Contender.GOPLS_MCP));
    cpu =
        new Figure(
            id + "-cpu",
            title + ": CPU",
            Unit.MILLISECONDS,
            new Target.Times(1, Contender.GOPLS_MCP));
    waiting =
        new Figure(
            id + "-wait",
            title + ": all answered",
            Unit.MILLISECONDS,
            new Target.Times(1.1, Contender.GOPLS_MCP));
  }

  /** In Caddy, a file of another build has a namesake of the symbol. */
  static WorktreeEach plain() {
    return new WorktreeEach("each", "a worktree each", new Asked("context.go", "Context"));
  }

  /** In Caddy, a file of another build uses the symbol. */
  static WorktreeEach withAnotherBuild() {
    return new WorktreeEach(
        "each-build",
        "a worktree each, and another build uses the symbol",
        new Asked("replacer.go", "NewReplacer"));
  }

  @Override
  public List<Figure> figures() {
    return List.of(memory, cpu, waiting);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy repository = repositories.computeIfAbsent(trial.projectCopy(), this::prepare);
    Sandbox sandbox = repository.sandbox();
    Command git = sandbox.command("git").in(repository.copy());
    List<Folder> worktrees =
        Stream.generate(() -> sandbox.folder(repository.newName())).limit(trial.clients()).toList();
    worktrees.forEach(
        folder -> git.args("worktree", "add", "-q", "--detach", folder.root()).run().orFail());
    List<String> files = filesToEdit(repository);
    CompletableFuture<Void> secondTurn = new CompletableFuture<>();
    AtomicInteger next = new AtomicInteger();
    Runnable oneAgent =
        () -> {
          int number = next.getAndIncrement();
          Folder worktree = worktrees.get(number);
          Agent agent = trial.agentIn(worktree);
          for (int turn = 0; turn < trial.repeats(TURNS); turn++) {
            takeTurn(
                repository, worktree, agent, files.get((number + TURNS * turn) % files.size()));
            secondTurn.complete(null);
          }
        };
    CompletableFuture<Double> work =
        CompletableFuture.supplyAsync(
            () -> Stopwatch.together(trial.clients(), oneAgent), task -> new Thread(task).start());
    DoubleSummaryStatistics readings = new DoubleSummaryStatistics();
    for (int after = 0; after < trial.repeats(SECONDS_AFTER); after += work.isDone() ? 1 : 0) {
      Stopwatch.pause(1000);
      if (secondTurn.isDone()) {
        readings.accept(Footprint.now(sandbox));
      }
    }
    Map<Figure, Double> figures =
        Map.of(waiting, work.join(), cpu, Footprint.cpu(sandbox), memory, readings.getAverage());
    trial.close();
    worktrees.forEach(
        folder -> git.args("worktree", "remove", "--force", folder.root()).run().orFail());
    return figures;
  }

  /**
   * An untimed pass fills the caches for the dependencies, whose paths are the same in every
   * worktree.
   */
  private ProjectCopy prepare(ProjectCopy projectCopy) {
    ProjectCopy repository = Worktrees.prepare(projectCopy, projectCopy.newName(), 1).get(0);
    try (Trial first = new Trial(repository, Contender.GOPLEX, 1, true)) {
      Agent agent = first.agent();
      filesToEdit(repository).forEach(file -> takeTurn(repository, repository.copy(), agent, file));
    }
    return repository;
  }

  private static List<String> filesToEdit(ProjectCopy repository) {
    List<String> files = new ArrayList<>(repository.sources());
    Collections.shuffle(files, new Random(1));
    return files.subList(0, Target.CLIENTS);
  }

  private void takeTurn(ProjectCopy repository, Folder worktree, Agent agent, String file) {
    Project project = repository.project();
    Asked asked =
        project.equals(Project.CADDY) ? inCaddy : new Asked(project.file(), project.symbol());
    String name = repository.newName();
    // The analyzers run only on a package that compiles, so their finding shows that the edit was
    // seen.
    Path edited =
        worktree.write(
            file, worktree.read(file) + "\nfunc _(%s int) { %1$s = %1$s }\n".formatted(name));
    ProjectCopy.expect(agent.diagnostics(edited), "self-assignment of " + name);
    ProjectCopy.expect(
        agent.references(worktree.path(asked.file), asked.symbol),
        worktree.path(asked.file).toString());
  }
}
