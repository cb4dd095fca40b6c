package dev.goplex.judge;

import static java.util.stream.Collectors.toSet;

import dev.goplex.index.Difference;
import dev.goplex.index.TreeIndex;
import dev.goplex.loop.Internal;
import dev.goplex.modules.Modules;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Overlay;
import dev.goplex.session.Part;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.TestFirst;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Finds the errors that a version of the tree adds, in every module and build that its differences
 * can affect.
 */
@Internal
public final class OverlayCheck {
  private final Codebase codebase;
  private final Overlay overlay;

  /** {@code overlay} has real paths. */
  public OverlayCheck(Codebase codebase, Overlay overlay) {
    this.codebase = codebase;
    this.overlay = overlay;
  }

  /** The builds to check, the client's first. */
  public Set<SessionKey> builds() {
    Modules modules = codebase.modules;
    Set<Path> changedModules =
        overlay.texts().keySet().stream()
            .map(file -> WorkspaceFinder.nearest(file, "go.mod"))
            .filter(Objects::nonNull)
            .collect(toSet());
    List<Workspace> workspaces =
        Stream.concat(
                changedModules.stream()
                    .sorted()
                    .flatMap(module -> modules.keyAt(module).stream())
                    .map(SessionKey::workspace),
                modules.all().stream()
                    .filter(
                        one ->
                            modules.isSingle()
                                || !Collections.disjoint(modules.sourceRoots(one), changedModules)))
            .distinct()
            .toList();
    Set<SessionKey> own = new LinkedHashSet<>();
    Set<SessionKey> others = new LinkedHashSet<>();
    for (Workspace workspace : codebase.notes.withinLimit(workspaces)) {
      SessionKey base = modules.keyOf(workspace);
      Difference difference = new Difference(codebase.index(base), codebase.index(base, overlay));
      if (!Collections.disjoint(workspace.modules(), changedModules)
          || changedModules.isEmpty()
          || reachesOwnCode(difference)) {
        own.add(base);
        try {
          for (ConcernedBuilds.Choice choice :
              GoEnv.driver(base.build().variables()) != null
                  ? List.<ConcernedBuilds.Choice>of()
                  : new ConcernedBuilds(codebase, base, difference).choose()) {
            others.add(
                codebase.sessions.builds.keyFor(
                    base,
                    choice.build(),
                    Part.WHOLE,
                    codebase.sources.name(choice.files().get(0))));
          }
        } catch (LoadFailure reportedWithItsOwnBuild) {
          // That build cannot be loaded either.
        }
      }
    }
    own.addAll(others);
    return own;
  }

  /**
   * The errors that the disk does not have, of the first build that has any. An error can hide
   * others, so one on a line that is as it was does not count if an old error goes.
   *
   * @param origins gives the path that a real file has on disk
   * @param withVet whether a new finding of {@code go vet} in the client's build counts too
   */
  public Map<SessionKey, List<CompileError>> newErrors(
      Collection<SessionKey> builds, UnaryOperator<Path> origins, boolean withVet) {
    for (SessionKey key : builds) {
      try (Trial trial = new Trial(codebase, key, List.of(overlay))) {
        List<CompileError> errors = trial.errors(overlay);
        Trial.Comparison found = trial.compare(Overlay.NONE, overlay, errors, origins);
        List<CompileError> added =
            found.added().stream()
                .filter(error -> !(found.mends() && isOnOldLine(error, origins)))
                .toList();
        if (withVet && added.isEmpty() && !found.mends() && codebase.baseOf(key).equals(key)) {
          added = trial.addedVetFindings(overlay);
        }
        if (!added.isEmpty()) {
          return Map.of(key, added);
        }
      } catch (LoadFailure failure) {
        codebase.notes.addGap(
            "the go command cannot load "
                + codebase.describe(key)
                + ", so nothing there was looked at:\n"
                + failure.errorOutput);
      }
    }
    return Map.of();
  }

  /** The errors that neither the disk nor a third version has, in all builds. */
  public List<CompileError> errorsOfNeither(Overlay third) {
    Map<List<Object>, CompileError> byPlace = new LinkedHashMap<>();
    for (SessionKey key : builds()) {
      try (Trial trial = new Trial(codebase, key, List.of(overlay, third))) {
        List<CompileError> notOurs =
            trial.compare(Overlay.NONE, overlay, trial.errors(overlay), file -> file).added();
        trial
            .compare(third, overlay, notOurs, file -> file)
            .added()
            .forEach(
                error ->
                    byPlace.putIfAbsent(
                        List.of(error.file(), error.line(), error.character()),
                        OtherBuildCheck.inBuild(codebase, key, error)));
      }
    }
    return List.copyOf(byPlace.values());
  }

  private boolean isOnOldLine(CompileError error, UnaryOperator<Path> origins) {
    Path file = codebase.sources.real(error.file());
    Optional<String> line =
        overlay.text(file, codebase.snapshot).stream()
            .flatMap(String::lines)
            .skip(error.line() - 1)
            .findFirst();
    return !error.message().startsWith("undefined: ")
        && !error.message().contains("import cycle")
        && codebase.snapshot.text(origins.apply(file)).stream()
            .flatMap(String::lines)
            .anyMatch(old -> line.equals(Optional.of(old)));
  }

  /** Whether a change in a local replacement can matter to the modules that use it. */
  private static boolean reachesOwnCode(Difference difference) {
    TreeIndex after = difference.after;
    return Stream.concat(
            difference.changes.stream()
                .filter(Difference.Change::ofHead)
                .map(change -> change.any().file()),
            difference.files.stream().filter(difference::hasNewSetting))
        .filter(file -> !TestFirst.isTest(file))
        .map(TreeIndex::folderOf)
        .distinct()
        .flatMap(folder -> after.dependentsOf(folder).stream())
        .anyMatch(after.layout::isMatched);
  }
}
