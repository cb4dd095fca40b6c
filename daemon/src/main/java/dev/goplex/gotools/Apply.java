package dev.goplex.gotools;

import java.util.List;

/** {@code go_apply}, from the moment when the edit is written: the diagnostics of its files. */
final class Apply {
  static final GoTool TOOL =
      new GoTool(
          "go_apply",
          "Write an edit that go_fix or go_implement offered, unless its files have changed, and return their diagnostics.",
          GoTool.Kind.WRITES,
          Apply::run,
          Parameter.text("edit", "the ID after \"edit:\""));

  private Apply() {}

  private static void run(Call call) {
    List<Problem> problems =
        call.paths("files").stream()
            .filter(file -> file.toString().endsWith(".go"))
            .flatMap(file -> Problem.in(call.program, call.program.source(file)).stream())
            .filter(Problem::isSerious)
            .toList();
    call.report.add(problems.isEmpty() ? "No diagnostics in the changed files." : "Diagnostics:");
    problems.forEach(problem -> call.report.add(problem.describe(call.program)));
  }
}
