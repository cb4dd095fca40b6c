package dev.goplex.gotools;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.checks.Causes;
import dev.goplex.checks.Finding;
import dev.goplex.checks.FindingList;
import dev.goplex.checks.Findings;
import dev.goplex.coverage.Diagnosis;
import dev.goplex.judge.Linker;
import dev.goplex.loop.Failure;
import dev.goplex.merges.MergeCheck;
import dev.goplex.modules.ImportPaths;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Sources;
import dev.goplex.workspace.GoEnv;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** {@code go_check}, which is also {@code goplex check}. */
public final class Check {
  public static final GoTool TOOL = tool(GoTool.Kind.CACHED, Check::run);

  private Check() {}

  /** The tool, for one call that also wants to know whether it found nothing wrong. */
  public static GoTool telling(AtomicBoolean clean) {
    return tool(GoTool.Kind.UNCACHED, call -> clean.set(run(call)));
  }

  private static GoTool tool(GoTool.Kind kind, Consumer<Call> body) {
    return new GoTool(
        "go_check",
        "List the errors that go build and go test would give, faster. Use it after edits.",
        kind,
        body,
        Parameter.texts("files", "listed first, and checked in a build that includes them"),
        Parameter.flag("vet", "analyzers' findings too"),
        Parameter.flag("build", "link too; slow"),
        Parameter.text(
                "merged_with", "check a merge instead: a ref, a worktree's folder, or worktrees")
            .optional());
  }

  private static boolean run(Call call) {
    Codebase codebase = call.program.codebase;
    if (!call.text("merged_with").isEmpty()) {
      return MergeCheck.run(codebase, call.text("merged_with").strip(), call.report::add);
    }
    boolean vet = call.flag("vet");
    boolean named = !call.route.goFiles().isEmpty();
    Findings check = new Findings(codebase, call.route, codebase.modules.inScope(), vet);
    Diagnosis diagnosis = check.diagnosis;
    List<Finding> errors = check.errors;
    List<Finding> findings =
        !vet ? List.of() : named ? check.ofNamedFiles() : check.ofAllPackages();
    diagnosis.failures().forEach(call.report::add);
    if (!errors.isEmpty()) {
      call.report.add(FindingList.count(errors, "error") + ":");
      list(call, errors);
      if (check.followers() > 0) {
        call.report.add(
            "Left out, since they only follow from these: "
                + FindingList.plural(check.followers(), "error")
                + ".");
      }
    }
    if (!findings.isEmpty()) {
      call.report.add(
          FindingList.count(findings, "finding")
              + ", by analyzers"
              + (errors.isEmpty() ? ", and no compile errors:" : ":"));
      list(call, findings);
    }
    if (!diagnosis.failures().isEmpty() || (errors.isEmpty() && diagnosis.lacksPackages())) {
      throw new Failure(
          call.answer().isEmpty() ? "The go command fails." : call.answer().stripTrailing());
    }
    String linking =
        errors.isEmpty() && call.flag("build")
            ? check.ownBuilds.stream()
                .map(key -> Linker.errors(codebase, key))
                .collect(joining("\n"))
                .strip()
            : "";
    if (!linking.isEmpty()) {
      call.report.add("The go command cannot link everything:\n" + linking);
      return false;
    }
    if (errors.isEmpty() && findings.isEmpty()) {
      call.report.add(
          "No compile errors in "
              + check.builds().stream()
                  .map(key -> describe(codebase, key))
                  .distinct()
                  .collect(joining(", "))
              + ", tests included."
              + (call.flag("build") ? " All programs and tests link." : "")
              + (!vet ? "" : " Analyzers find nothing" + (named ? " in the named files." : ".")));
      check.noteUnchecked(call.flag("build"));
    }
    return errors.isEmpty() && findings.isEmpty();
  }

  private static void list(Call call, List<Finding> findings) {
    Sources sources = call.program.codebase.sources;
    Set<Path> named = call.route.paths().stream().map(sources::real).collect(toSet());
    Map<Boolean, List<Finding>> parts =
        findings.stream()
            .collect(
                Collectors.partitioningBy(finding -> named.contains(sources.real(finding.file()))));
    for (boolean first : List.of(true, false)) {
      List<Finding> part = parts.getOrDefault(first, List.of());
      String whole = String.join("\n", FindingList.whole(part, sources));
      if (!part.isEmpty()) {
        call.report.add(
            call.hasLimit() && call.report.fits(whole)
                ? whole
                : String.join("\n", new Causes(call.program.codebase, 5, 15).lines(part)));
      }
    }
  }

  /** As in {@code example.com/m (linux/amd64)}. */
  private static String describe(Codebase codebase, SessionKey key) {
    String modules =
        key.workspace().modules().stream()
            .map(root -> ImportPaths.of(root).orElse(root.toString()))
            .collect(joining(", "));
    if (GoEnv.driver(key.build().variables()) != null) {
      return modules;
    }
    Build build = codebase.sessions.builds.of(key);
    return "%s (%s/%s%s)"
        .formatted(
            modules,
            build.port().system(),
            build.port().architecture(),
            build.tags().isEmpty() ? "" : ", -tags=" + build.tagList());
  }
}
