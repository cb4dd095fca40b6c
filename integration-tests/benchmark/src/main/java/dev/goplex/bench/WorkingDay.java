package dev.goplex.bench;

import dev.goplex.harness.Sandbox;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** Eight agents in two worktrees replay one seeded script of changes and questions. */
final class WorkingDay implements Scenario {
  private static final int AGENTS = 8;
  private static final int STEPS = 10;
  private static final Target QUARTER =
      new Target.AlsoOnPrometheus(new Target.Fraction(4, Contender.GOPLS_MCP));
  private static final Target NO_LONGER =
      new Target.AlsoOnPrometheus(new Target.Times(1, Contender.GOPLS_MCP));
  private static final Figure CPU =
      new Figure("day-cpu", "a working day: CPU", Unit.MILLISECONDS, QUARTER);
  private static final Figure PEAK =
      new Figure("day-peak", "a working day: peak memory", Unit.MEGABYTES);
  private static final Figure MEAN =
      new Figure("day-memory", "a working day: mean memory", Unit.MEGABYTES, QUARTER);
  private static final Figure WAIT =
      new Figure("day-wait", "a working day: median wait", Unit.MILLISECONDS, NO_LONGER);
  private static final Figure LONG_WAIT =
      new Figure(
          "day-long-wait", "a working day: 95th-percentile wait", Unit.MILLISECONDS, NO_LONGER);
  private static final Figure WRONG =
      new Figure(
          "day-wrong",
          "a working day: wrong answers",
          Unit.COUNT,
          new Target.AlsoOnPrometheus(new Target.AtMost(0)));

  private final Map<ProjectCopy, List<ProjectCopy>> prepared = new HashMap<>();
  private final Map<ProjectCopy, Branches> branches = new HashMap<>();

  @Override
  public List<Figure> figures() {
    return List.of(CPU, PEAK, MEAN, WAIT, LONG_WAIT, WRONG);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    List<ProjectCopy> worktrees =
        prepared.computeIfAbsent(
            trial.projectCopy(), projectCopy -> Worktrees.prepare(projectCopy, "day", 2));
    worktrees.forEach(worktree -> branches.computeIfAbsent(worktree, Branches::new));
    Sandbox sandbox = trial.projectCopy().sandbox();
    Queue<Double> waits = new ConcurrentLinkedQueue<>();
    AtomicInteger wrong = new AtomicInteger();
    AtomicInteger next = new AtomicInteger();
    CompletableFuture<Double> day =
        CompletableFuture.supplyAsync(
            () ->
                Stopwatch.together(
                    AGENTS,
                    () -> {
                      int number = next.getAndIncrement();
                      ProjectCopy worktree = worktrees.get(number % 2);
                      DayScript script =
                          new DayScript(
                              worktree,
                              branches.get(worktree),
                              number,
                              AGENTS,
                              trial.watchingAgentIn(worktree));
                      for (int step = 0; step < trial.repeats(STEPS); step++) {
                        BooleanSupplier question = script.changeSomething();
                        waits.add(
                            Stopwatch.time(() -> wrong.addAndGet(question.getAsBoolean() ? 0 : 1)));
                      }
                    }),
            task -> new Thread(task).start());
    DoubleSummaryStatistics memory = new DoubleSummaryStatistics();
    while (!day.isDone()) {
      Stopwatch.pause(1000);
      memory.accept(Footprint.now(sandbox));
    }
    day.join();
    double cpu = Footprint.cpu(sandbox);
    worktrees.forEach(worktree -> branches.get(worktree).reset());
    Samples times = new Samples(List.copyOf(waits));
    return Map.of(
        CPU, cpu,
        PEAK, memory.getMax(),
        MEAN, memory.getAverage(),
        WAIT, times.median(),
        LONG_WAIT, times.values().get((int) Math.ceil(waits.size() * 0.95) - 1),
        WRONG, (double) wrong.get());
  }
}
