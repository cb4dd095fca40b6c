package dev.goplex.checks;

import static java.util.stream.Collectors.joining;

import dev.goplex.coverage.Diagnosis;
import dev.goplex.index.TreeIndex;
import dev.goplex.judge.Analyzers;
import dev.goplex.judge.Judge;
import dev.goplex.judge.OtherBuildCheck;
import dev.goplex.judge.Trial;
import dev.goplex.judge.Verdict;
import dev.goplex.session.Diagnostic;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.Overlay;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.TestFirst;
import dev.goplex.watch.ImportOrder;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * One check of some modules: what the go command would refuse in them, and what was not looked at.
 */
public final class Findings {
  private static final int MAX_BUILDS_NAMED = 12;

  public final Codebase codebase;
  public final Diagnosis diagnosis;

  /** In the order of work: production code before tests, and packages before their importers. */
  public final List<Finding> errors;

  /** The client's own build of each workspace that loads. */
  public final List<SessionKey> ownBuilds;

  private final List<SessionKey> builds;
  private final List<OtherBuildCheck> otherBuilds = new ArrayList<>();
  private final Set<Path> needLinking = new TreeSet<>();
  private final List<CompileError> found;
  private int followers;

  /** {@code analyze} says whether the analyzers run on the files that the call names. */
  public Findings(Codebase codebase, Route route, List<Workspace> scope, boolean analyze) {
    this.codebase = codebase;
    diagnosis = new Diagnosis(codebase, route, scope, analyze);
    builds = new ArrayList<>(diagnosis.builds());
    ownBuilds = builds.stream().filter(key -> codebase.baseOf(key).equals(key)).toList();
    List<CompileError> all = DiagnosticsText.errors(diagnosis.diagnostics());
    for (SessionKey key : ownBuilds) {
      Verdict verdict = Judge.ofDisk(codebase, key, all);
      OtherBuildCheck others =
          new OtherBuildCheck(
              codebase, key, Stream.concat(all.stream(), verdict.errors().stream()).toList());
      all = Stream.concat(verdict.errors().stream(), others.errors.stream()).toList();
      followers += verdict.followers();
      needLinking.addAll(verdict.needLinking());
      otherBuilds.add(others);
      others.checked.stream().filter(other -> !builds.contains(other)).forEach(builds::add);
    }
    found = all;
    errors = inOrderOfWork(of(all));
  }

  /**
   * The errors that an earlier version of the tree did not have. {@code origins} gives the path
   * that a file had there.
   */
  public List<Finding> errorsNotIn(Overlay earlier, UnaryOperator<Path> origins) {
    List<CompileError> left = found;
    for (SessionKey key : ownBuilds) {
      if (left.stream()
          .map(CompileError::file)
          .anyMatch(codebase.builtIn(key, codebase.index(key)))) {
        try (Trial trial = new Trial(codebase, key, List.of(earlier))) {
          trial.suspect(left.stream().map(CompileError::file).toList());
          left = trial.compare(earlier, Overlay.NONE, left, origins).added();
        }
      }
    }
    return inOrderOfWork(of(left));
  }

  /** The analyzers' warnings in these real files, apart from errors. */
  public List<Finding> warningsIn(Set<Path> files) {
    return apartFromErrors(
        ownBuilds.stream()
            .flatMap(
                key ->
                    Analyzers.onDisk(
                        codebase,
                        key,
                        files.stream()
                            .map(key.workspace()::spelled)
                            .filter(
                                file ->
                                    codebase.index(key).layout.isMatched(TreeIndex.folderOf(file)))
                            .filter(codebase.builtIn(key, codebase.index(key)))
                            .toList())
                        .stream())
            .filter(Analyzers.Finding::isWarning)
            .map(Analyzers.Finding::error));
  }

  /** How many more errors only follow from {@link #errors}. */
  public int followers() {
    return followers;
  }

  /** The builds that were checked. */
  public List<SessionKey> builds() {
    return List.copyOf(builds);
  }

  /** What the analyzers find in the files that the call names, apart from errors. */
  public List<Finding> ofNamedFiles() {
    return apartFromErrors(
        diagnosis.diagnostics().stream().filter(Diagnostic::isFinding).map(Diagnostic::onOneLine));
  }

  /** What the analyzers find in all packages, apart from errors. */
  public List<Finding> ofAllPackages() {
    return apartFromErrors(
        ownBuilds.stream()
            .flatMap(
                key -> {
                  TreeIndex index = codebase.index(key);
                  List<Path> files =
                      index.goFiles().stream()
                          .filter(file -> index.layout.isMatched(TreeIndex.folderOf(file)))
                          .filter(codebase.builtIn(key, index))
                          .toList();
                  return Analyzers.onDisk(codebase, key, files).stream()
                      .map(Analyzers.Finding::error);
                }));
  }

  /**
   * Adds the notes that an all-clear needs. {@code linked} says whether the go command has linked
   * everything.
   */
  public void noteUnchecked(boolean linked) {
    diagnosis.noteUnchecked();
    Map<String, Path> leftOut = new LinkedHashMap<>();
    otherBuilds.forEach(check -> check.leftOut(builds).forEach(leftOut::putIfAbsent));
    if (!leftOut.isEmpty()) {
      codebase.notes.add(
          "other builds have files that were not checked: %s%s. To check one, name a file of it, such as %s."
              .formatted(
                  leftOut.keySet().stream().limit(MAX_BUILDS_NAMED).collect(joining(", ")),
                  leftOut.size() > MAX_BUILDS_NAMED
                      ? " and " + (leftOut.size() - MAX_BUILDS_NAMED) + " more"
                      : "",
                  codebase.sources.name(leftOut.values().iterator().next())));
    }
    if (!linked && !needLinking.isEmpty()) {
      codebase.notes.add(
          "linking was not checked, and can fail for the assembly, C or linker directives in %s. \"goplex check --build\" checks it, as does the argument build."
              .formatted(codebase.notes.paths(needLinking)));
    }
  }

  private List<Finding> apartFromErrors(Stream<CompileError> found) {
    Set<Finding> reported = Set.copyOf(errors);
    return of(found.toList()).stream().filter(finding -> !reported.contains(finding)).toList();
  }

  private List<Finding> of(List<CompileError> found) {
    return Finding.of(found, file -> codebase.snapshot.text(file).orElse(""));
  }

  private List<Finding> inOrderOfWork(List<Finding> sorted) {
    List<ImportOrder> orders =
        ownBuilds.stream()
            .map(key -> codebase.index(key).importOrder(codebase.builtIn(key, codebase.index(key))))
            .toList();
    return sorted.stream()
        .sorted(
            Comparator.<Finding, Boolean>comparing(finding -> TestFirst.isTest(finding.file()))
                .thenComparingInt(
                    finding ->
                        orders.stream()
                            .mapToInt(order -> order.depthOf(TreeIndex.folderOf(finding.file())))
                            .max()
                            .orElse(0)))
        .toList();
  }
}
