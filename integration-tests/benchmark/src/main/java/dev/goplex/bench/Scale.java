package dev.goplex.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** How the daemon's own costs grow when a job is ten times as large. It runs only when named. */
final class Scale {
  static final Figure GROUP = new Figure("scale", "at ten times the size", Unit.COUNT);

  private record Job(
      String title, int size, BiFunction<ScaleJobs, Integer, List<ScaleJobs.Cost>> work) {
    List<ScaleJobs.Cost> costs(int at) {
      System.err.println("scale: " + named(at));
      List<ScaleJobs.Cost> costs = new ArrayList<>();
      Launcher.inSandbox(sandbox -> costs.addAll(work.apply(new ScaleJobs(sandbox), at)));
      return costs;
    }

    String named(int at) {
      return title.formatted(Unit.number(at));
    }
  }

  private static final List<Job> JOBS =
      List.of(
          new Job("an answer of %s MB", 20, ScaleJobs::answer),
          new Job("a module of %s files", 50_000, ScaleJobs::module),
          new Job("a branch switch of %s files", 10_000, ScaleJobs::branchSwitch),
          new Job("%s bridges", 80, ScaleJobs::bridges),
          new Job("a file with %s references", 5000, ScaleJobs::references));

  private Scale() {}

  /** Prints each job's rows as soon as it has ended. */
  static void report() {
    System.out.println(
        "| job | the daemon's | at a tenth | at full size | growth | target | result |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Job job : JOBS) {
      List<ScaleJobs.Cost> tenth = job.costs(job.size / 10);
      List<ScaleJobs.Cost> full = job.costs(job.size);
      for (int i = 0; i < full.size(); i++) {
        System.out.println(row(job.named(job.size), tenth.get(i).value(), full.get(i)));
      }
    }
    System.out.println();
  }

  private static String row(String job, double tenth, ScaleJobs.Cost full) {
    return "| %s | %s | %s | %s | %s | at most %s x | %s |"
        .formatted(
            job,
            full.title(),
            full.unit().format(tenth),
            full.unit().format(full.value()),
            tenth > 0 ? Unit.number(full.value() / tenth) + " x" : "",
            Unit.number(full.growth()),
            tenth <= 0
                ? "too small to tell"
                : full.value() <= tenth * full.growth() ? "met" : "**missed**");
  }
}
