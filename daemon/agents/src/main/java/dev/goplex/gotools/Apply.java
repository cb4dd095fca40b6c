package dev.goplex.gotools;

import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Program;
import java.nio.file.Path;
import java.util.List;

/**
 * The second half of {@code go_apply}: once the edit has been written, this reports the diagnostics
 * of the changed files.
 */
final class Apply {
  static final GoTool TOOL =
      new GoTool(
          "go_apply",
          "Write an offered edit, unless its files have changed, and return their diagnostics.",
          GoTool.Kind.WRITES,
          Apply::run,
          Parameter.text("edit", "the ID after \"edit:\""));

  private Apply() {}

  private static void run(Call call) {
    List<LspDiagnostic> problems =
        call.paths("files").stream()
            .filter(file -> file.toString().endsWith(".go"))
            .flatMap(file -> problemsIn(call.program, file).stream())
            .filter(LspDiagnostic::isSerious)
            .toList();
    call.report.add(problems.isEmpty() ? "No diagnostics in the changed files." : "Diagnostics:");
    problems.forEach(problem -> call.report.add(problem.describe(call.program)));
  }

  /** Each file is judged by a build that includes it. */
  private static List<LspDiagnostic> problemsIn(Program asked, Path file) {
    Codebase codebase = asked.codebase;
    SessionKey key = codebase.keyForFile(file);
    Path spelled = key.workspace().spelled(codebase.sources.real(file));
    Program build = codebase.program(codebase.variantFor(key, spelled).orElse(key));
    Program program =
        build.contains(spelled) ? build : codebase.programWith(build.key, List.of(spelled));
    return LspDiagnostic.in(program, program.source(spelled));
  }
}
