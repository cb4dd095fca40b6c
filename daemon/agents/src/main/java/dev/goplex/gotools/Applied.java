package dev.goplex.gotools;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.goplex.checks.Causes;
import dev.goplex.checks.Finding;
import dev.goplex.checks.FindingList;
import dev.goplex.checks.Findings;
import dev.goplex.edits.Edit;
import dev.goplex.judge.EditOverlay;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.session.Route;
import dev.goplex.symbols.Codebase;
import dev.goplex.workspace.Workspace;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** What {@code go_apply} says once it has written an edit. */
@Internal
public final class Applied {
  /**
   * The write happens outside any attempt, since those may be repeated. So the tool has no body.
   */
  static final GoTool TOOL =
      new GoTool(
          "go_apply",
          "Write an offered edit, unless its files have changed, and list new errors.",
          GoTool.Kind.WRITES,
          call -> {},
          Parameter.text("edit", "the ID after \"edit:\""));

  private static final int MAX_FILES_NAMED = 40;

  private Applied() {}

  /** The line that names the files, for a client in a folder. */
  public static String summary(Edit edit, Path folder) {
    Path root = edit.workspace().root();
    Path from =
        edit.files().stream().allMatch(file -> file.startsWith(root)) && folder.startsWith(root)
            ? root
            : folder;
    Function<Path, String> name =
        file ->
            (file.startsWith(from) ? from.relativize(file) : file)
                .toString()
                .replace(File.separatorChar, '/');
    Map<Path, Optional<Path>> destinations = edit.destinations();
    String deleted =
        destinations.entrySet().stream()
            .filter(file -> file.getValue().isEmpty())
            .map(file -> name.apply(file.getKey()))
            .collect(joining(", "));
    List<Path> written = destinations.values().stream().flatMap(Optional::stream).toList();
    return written.stream().limit(MAX_FILES_NAMED).map(name).collect(joining(", ", "Wrote ", ""))
        + (written.size() > MAX_FILES_NAMED
            ? " and " + (written.size() - MAX_FILES_NAMED) + " more"
            : "")
        + (deleted.isEmpty() ? "" : ", and deleted " + deleted)
        + ".\n";
  }

  /** The errors and warnings that came with an edit, and the count of those that were there. */
  public static String diagnostics(Codebase codebase, Route route, Edit edit, int limit) {
    List<Path> files =
        edit.destinations().values().stream()
            .flatMap(Optional::stream)
            .map(codebase.sources::real)
            .toList();
    List<Workspace> scope =
        Stream.concat(
                Stream.of(route.key().workspace()),
                files.stream().flatMap(file -> codebase.modules.owning(file).stream()))
            .distinct()
            .toList();
    Findings check =
        new Findings(
            codebase,
            new Route(route.key(), route.options(), List.of(), List.of(), route.droppedSettings()),
            scope,
            false);
    if (!check.diagnosis.failures().isEmpty()) {
      throw new Failure(String.join("\n", check.diagnosis.failures()));
    }
    List<Finding> errors =
        check.errorsNotIn(EditOverlay.before(codebase, edit), EditOverlay.origins(codebase, edit));
    Map<Path, Set<String>> oldLines =
        edit.changes().stream()
            .collect(
                toMap(
                    change ->
                        codebase.sources.real(
                            requireNonNull(edit.destinations().get(change.file()))
                                .orElse(change.file())),
                    change ->
                        requireNonNullElse(change.before(), "")
                            .lines()
                            .map(String::strip)
                            .collect(toSet()),
                    (first, second) -> first));
    List<Finding> allWarnings = check.warningsIn(oldLines.keySet());
    List<Finding> warnings =
        allWarnings.stream()
            .filter(
                warning ->
                    oldLines.getOrDefault(codebase.sources.real(warning.file()), Set.of()).stream()
                        .noneMatch(line -> line.startsWith(warning.code())))
            .toList();

    Report report = new Report(limit);
    Map.of("error", errors, "warning", warnings).entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .filter(kind -> !kind.getValue().isEmpty())
        .forEach(
            kind -> {
              report.add(FindingList.plural(kind.getValue().size(), "new " + kind.getKey()) + ":");
              new Causes(codebase, 5, 15).lines(kind.getValue()).forEach(report::add);
            });
    int oldErrors = check.errors.size() - errors.size();
    int oldWarnings = allWarnings.size() - warnings.size();
    if (oldErrors + oldWarnings > 0) {
      report.add(
          (errors.isEmpty() ? "No new errors. " : "")
              + "There before: "
              + FindingList.plural(oldErrors, "error")
              + ", and "
              + FindingList.plural(oldWarnings, "warning")
              + " in the changed files.");
    } else if (errors.isEmpty() && warnings.isEmpty()) {
      report.add("No diagnostics in the changed files.");
    }
    return report.toString();
  }
}
