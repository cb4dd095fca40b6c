package dev.goplex.judge;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.engine.EngineLost;
import dev.goplex.index.Declared;
import dev.goplex.index.Difference;
import dev.goplex.index.Name;
import dev.goplex.index.TreeIndex;
import dev.goplex.index.Unit;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.modules.Git;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Part;
import dev.goplex.session.Question;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.RealPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Type-checks the builds other than the client's that the latest changes concern. Those are the
 * changes since the last version that broke no such build, or at first since {@code HEAD}.
 */
@Internal
public final class OtherBuildCheck {
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  /** The errors that the changes have caused, each with its build in the message. */
  public final List<CompileError> errors = new ArrayList<>();

  /** The builds that were checked. */
  public final List<SessionKey> checked = new ArrayList<>();

  private final Codebase codebase;
  private final SessionKey base;
  private final TreeIndex index;

  /** {@code known} are the errors that are reported already, which are not repeated. */
  public OtherBuildCheck(Codebase codebase, SessionKey base, List<CompileError> known) {
    this.codebase = codebase;
    this.base = base;
    index = codebase.index(base);
    if (GoEnv.driver(base.build().variables()) != null) {
      return;
    }
    boolean hasOthers =
        ConcernedBuilds.leftOut(index, codebase.builtIn(base, index)).findAny().isPresent();
    TreeIndex since =
        codebase
            .ledger()
            .lastSoundInOtherBuilds(base)
            .orElseGet(() -> hasOthers ? lastCommit() : index);
    boolean sound = check(new Difference(since, index), known);
    codebase.whenVerified(
        () ->
            codebase
                .ledger()
                .noteSoundInOtherBuilds(
                    base,
                    sound && codebase.sessions.consistency.changedMeanwhile().isEmpty()
                        ? index
                        : since));
  }

  /**
   * The builds that no check covered, each with one of its files. {@code all} are the builds that
   * were checked.
   */
  public Map<String, Path> leftOut(List<SessionKey> all) {
    Map<String, Path> builds = new LinkedHashMap<>();
    List<SessionKey> own =
        all.stream().filter(key -> key.workspace().equals(base.workspace())).toList();
    Predicate<Path> covered =
        own.stream()
            .map(
                key ->
                    codebase
                        .builtIn(key, index)
                        .and(
                            file ->
                                key.part().isWhole()
                                    || key.part().folders().contains(file.getParent())))
            .reduce(file -> false, Predicate::or);
    for (Path file :
        GoEnv.driver(base.build().variables()) != null
            ? List.<Path>of()
            : ConcernedBuilds.leftOut(index, covered).toList()) {
      Build client = codebase.sessions.builds.of(base);
      client
          .nearestWith(List.of(index.constraintsOf(file)))
          .ifPresent(build -> builds.putIfAbsent(build.nameBeside(client), file));
    }
    return builds;
  }

  private TreeIndex lastCommit() {
    try {
      return Git.at(RealPaths.of(index.root))
          .flatMap(
              git ->
                  git.commit("HEAD")
                      .map(
                          head ->
                              codebase.index(
                                  base,
                                  git.asOf(
                                      head,
                                      git.changedSince(head).stream()
                                          .filter(file -> file.toString().endsWith(".go"))
                                          .toList()))))
          .orElse(index);
    } catch (EngineLost lost) {
      throw lost;
    } catch (Failure withoutGit) {
      return index;
    }
  }

  private boolean check(Difference difference, List<CompileError> known) {
    ConcernedBuilds concerned = new ConcernedBuilds(codebase, base, difference);
    Map<SessionKey, Question> questions = new LinkedHashMap<>();
    for (ConcernedBuilds.Choice choice : concerned.choose()) {
      Stream<Path> users =
          concerned.names.stream()
              .filter(
                  name ->
                      choice.files().stream()
                          .anyMatch(
                              file ->
                                  name.folder().equals(file.getParent())
                                      && difference.files.contains(file)))
              .flatMap(index::usersOf)
              .map(Declared::file);
      List<Path> files =
          Stream.concat(choice.files().stream(), users)
              .filter(file -> index.layout.isMatched(TreeIndex.folderOf(file)))
              .toList();
      questions.put(
          codebase.sessions.builds.keyFor(
              base, choice.build(), Part.holding(files), codebase.sources.name(files.get(0))),
          Question.ofDiagnostics(List.of()));
    }
    Set<String> words = concerned.names.stream().map(Name::text).collect(toSet());
    Set<List<Object>> places =
        known.stream().map(OtherBuildCheck::placeOf).collect(toCollection(HashSet::new));
    List<CompileError> caused = new ArrayList<>();
    codebase
        .sessions
        .askEach(questions)
        .forEach(
            (key, answer) -> {
              try {
                List<CompileError> found =
                    DiagnosticsText.errors(DiagnosticsText.parse(answer.get().text())).stream()
                        .filter(error -> isCausedBy(difference, words, error))
                        .toList();
                checked.add(key);
                caused.addAll(found);
                found.stream()
                    .filter(error -> places.add(placeOf(error)))
                    .forEach(error -> errors.add(inBuild(codebase, key, error)));
              } catch (LoadFailure failure) {
                codebase.notes.addGap(
                    "the go command cannot load "
                        + codebase.describe(key)
                        + ", so it was not checked:\n"
                        + failure.errorOutput);
              }
            });
    return caused.isEmpty();
  }

  /**
   * A build may never have compiled. What was wrong before has none of the changed names, and lies
   * in code that is as it was.
   */
  private boolean isCausedBy(Difference difference, Set<String> words, CompileError error) {
    String line =
        codebase.snapshot.text(error.file()).stream()
            .flatMap(String::lines)
            .skip(error.line() - 1)
            .findFirst()
            .orElse("");
    Optional<Unit> around = index.find(error.file()).flatMap(file -> file.around(error.line()));
    boolean onlyThere =
        index.find(error.file()).isPresent() && !codebase.builtIn(base, index).test(error.file());
    return WORD.matcher(line + " " + error.message())
            .results()
            .anyMatch(word -> words.contains(word.group()))
        || (onlyThere
            && (difference.files.contains(error.file())
                || around.filter(unit -> words.stream().anyMatch(unit.uses()::has)).isPresent()));
  }

  private static List<Object> placeOf(CompileError error) {
    return List.of(error.file(), error.line(), error.character());
  }

  /** An error whose message names its build, unless that is the client's. */
  static CompileError inBuild(Codebase codebase, SessionKey key, CompileError error) {
    return codebase
        .sessions
        .builds
        .variantOf(key)
        .map(
            variant ->
                error.withMessage(
                    error.message()
                        + " ["
                        + variant.build().nameBeside(codebase.sessions.builds.of(variant.base()))
                        + "]"))
        .orElse(error);
  }
}
