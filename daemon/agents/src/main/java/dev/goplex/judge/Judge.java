package dev.goplex.judge;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.index.CheckLedger;
import dev.goplex.index.Construct;
import dev.goplex.index.Difference;
import dev.goplex.index.TreeIndex;
import dev.goplex.index.Unit;
import dev.goplex.index.VetImpact;
import dev.goplex.loop.Internal;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.HeldLink;
import dev.goplex.session.OutsideInputs;
import dev.goplex.session.Overlay;
import dev.goplex.session.SessionKey;
import dev.goplex.state.Fingerprint;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.TestFirst;
import dev.goplex.workspace.GoEnv;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Takes gopls's errors for one version of a build, and gives the go command's. */
@Internal
public final class Judge {

  private final Version version;
  private final TreeIndex index;
  private final CheckLedger ledger;
  private final Doubts doubts;
  private final BlindSpots blindSpots;
  private final Object tools;
  private final List<CompileError> errors;

  /** The files that must be looked at again, whether they change or not. */
  private final Set<Path> open = new HashSet<>();

  /** What gopls's analyzers suspect, by folder. */
  private final Map<Path, List<CompileError>> screened = new HashMap<>();

  private Judge(Version version, List<CompileError> typeErrors) {
    this.version = version;
    index = version.index();
    ledger = version.codebase().ledger();
    doubts = new Doubts(version);
    tools = toolsOf(version);
    blindSpots = new BlindSpots(version, tools);
    errors = new ArrayList<>(typeErrors);
  }

  /** The verdict on a session's files. Errors of other sessions pass through. */
  public static Verdict ofDisk(Codebase codebase, SessionKey key, List<CompileError> typeErrors) {
    if (GoEnv.driver(key.build().variables()) != null) {
      return new Verdict(typeErrors, 0, Set.of());
    }
    Judge judge = new Judge(Version.of(codebase, key, Overlay.NONE), typeErrors);
    judge.blindSpots.survey();
    Set<Path> suspects =
        judge.lastVetted().map(judge::suspectsSince).orElseGet(judge.index::goFiles);
    Verdict verdict =
        judge.run(suspects, folder -> true, files -> Analyzers.onDisk(codebase, key, files));

    codebase.whenVerified(
        () ->
            judge.ledger.noteVetted(
                judge.tools,
                new CheckLedger.Vetted(
                    judge.index.without(codebase.sessions.consistency.changedMeanwhile()),
                    judge.open)));
    return verdict;
  }

  /**
   * The errors of a version that a link has been shown. Beyond types, it looks only at what is
   * known to be wrong, and what differs from {@code other}.
   */
  static List<CompileError> ofTrial(
      Version version,
      TreeIndex other,
      HeldLink link,
      List<CompileError> typeErrors,
      Set<Path> alsoSuspect) {
    Judge judge = new Judge(version, typeErrors);
    Set<Path> suspects = judge.suspectsSince(new CheckLedger.Vetted(other, alsoSuspect));
    judge.lastVetted().ifPresent(last -> suspects.addAll(last.open()));
    Set<Path> folders =
        Stream.concat(suspects.stream(), new Difference(other, version.index()).files.stream())
            .map(TreeIndex::folderOf)
            .collect(toSet());
    return judge
        .run(suspects, folders::contains, files -> Analyzers.in(version, link, files))
        .errors();
  }

  private Optional<CheckLedger.Vetted> lastVetted() {
    return ledger.lastVetted(tools, index);
  }

  /**
   * All that a verdict depends on besides the tree's own sources. It is equal for equal worktrees.
   */
  private static Object toolsOf(Version version) {
    SessionKey key = version.key();
    return List.of(
        key.build(),
        key.gopls(),
        version.index().dependencies(),
        OutsideInputs.fingerprint(key.build()));
  }

  private Set<Path> suspectsSince(CheckLedger.Vetted last) {
    Set<Path> suspects = new TreeSet<>(last.open());
    suspects.addAll(VetImpact.of(new Difference(last.index(), index)));
    return suspects;
  }

  /**
   * @param wanted the folders to look at beyond gopls's errors
   */
  private Verdict run(
      Set<Path> suspects,
      Predicate<Path> wanted,
      Function<List<Path>, List<Analyzers.Finding>> analyzers) {
    Set<Path> packages = version.packages();

    Set<Path> unclear =
        errors.stream()
            .filter(error -> isOfThisBuild(error) && isUnclear(error))
            .map(CompileError::folder)
            .filter(packages::contains)
            .collect(toCollection(HashSet::new));
    // gopls knows cgo's files only as they are on disk, and gives some of their errors in what cgo
    // generates.
    boolean inGenerated = errors.stream().anyMatch(Judge::isInGeneratedFile);
    for (Path folder : packages) {
      if (version.usesCgo(folder)
          && version.filesIn(folder).stream()
              .anyMatch(
                  file ->
                      version.overlay().texts().containsKey(file)
                          && index.get(file).header.imports().contains("C"))) {
        index.dependentsOf(folder).stream().filter(packages::contains).forEach(unclear::add);
      } else if (inGenerated && version.usesCgo(folder)) {
        unclear.add(folder);
      }
    }
    Set<Path> broken = failingFolders();
    Set<Path> blocked = beyondErrors();
    Predicate<Path> judged =
        folder -> packages.contains(folder) && !blocked.contains(folder) && wanted.test(folder);

    Set<Path> vetted = screen(suspects, judged, blindSpots.folders(), analyzers);
    Map<Path, Object> contents = new TreeMap<>();
    for (Path folder : packages) {
      if (unclear.contains(folder)
          || vetted.contains(folder)
          || (wanted.test(folder) && !broken.contains(folder) && doubts.ofImports(folder))) {
        contents.put(folder, content(folder, true));
      } else if (judged.test(folder) && doubts.ofOwnFiles(folder)) {
        contents.put(folder, content(folder, false));
      }
    }
    askRealTools(contents);
    // The real tools may have overturned an error, beyond which gopls still runs no analyzers.
    Set<Path> stillBlocked = beyondErrors();
    askRealTools(
        blocked.stream()
            .filter(folder -> packages.contains(folder) && wanted.test(folder))
            .filter(folder -> !stillBlocked.contains(folder) && !contents.containsKey(folder))
            .collect(toMap(folder -> folder, folder -> content(folder, true))));
    Set<Path> failing = failingFolders();
    packages.stream()
        .filter(folder -> !failing.contains(folder))
        .forEach(folder -> doubts.missingMain(folder).ifPresent(errors::add));

    List<CompileError> causes = new Followers(version, errors).causes();
    return new Verdict(
        causes,
        (int) errors.stream().distinct().count() - causes.size(),
        packages.stream().filter(doubts::needsLinking).collect(toCollection(TreeSet::new)));
  }

  private Set<Path> failingFolders() {
    return errors.stream().filter(this::isOfThisBuild).map(CompileError::folder).collect(toSet());
  }

  /** The go command gets neither to a package with errors, nor to those that import it. */
  private Set<Path> beyondErrors() {
    return errors.stream()
        .filter(this::isOfThisBuild)
        .flatMap(
            error ->
                TestFirst.isTest(error.file())
                    ? Stream.of(error.folder())
                    : index.dependentsOf(error.folder()).stream())
        .collect(toSet());
  }

  private static boolean isInGeneratedFile(CompileError error) {
    return error.file().toString().endsWith("-d");
  }

  private boolean isOfThisBuild(CompileError error) {
    return version.built().test(error.file());
  }

  /**
   * gopls gives the go command's errors no place, repeats them in each file, and knows nothing of a
   * package whose C code fails.
   */
  private boolean isUnclear(CompileError error) {
    return (error.line() == 1
            && error.character() == 0
            && !index.get(error.file()).header.packageName().isEmpty())
        || error.message().startsWith("import cycle")
        || (error.message().startsWith("pattern ") && !version.overlay().isEmpty())
        || version.usesCgo(error.folder());
  }

  /**
   * The packages that vet must see: those in which gopls's analyzers find something, and those that
   * they cannot stand in for.
   */
  private Set<Path> screen(
      Set<Path> suspects,
      Predicate<Path> judged,
      Set<Path> unanalyzed,
      Function<List<Path>, List<Analyzers.Finding>> analyzers) {
    Set<Path> folders = new HashSet<>();
    List<Path> files = new ArrayList<>();
    JsonNode settings = version.key().gopls().path("analyses");
    boolean allOn =
        RealTools.VET_CHECKS.stream().allMatch(check -> settings.path(check).asBoolean(true));
    for (Path file : RealTools.isVetOn(version.key()) ? suspects : Set.<Path>of()) {
      Path folder = TreeIndex.folderOf(file);
      if (!index.layout.isMatched(folder)
          || !version.built().test(file)
          || index.get(file).units.stream().noneMatch(unit -> unit.is(Unit.Trait.VETTED))) {
        continue;
      }
      if (!judged.test(folder)) {
        open.add(file);
      } else if (!allOn || version.usesCgo(folder) || unanalyzed.contains(folder)) {
        folders.add(folder);
      } else {
        files.add(file);
      }
    }
    analyzers.apply(files).stream()
        .filter(finding -> RealTools.VET_CHECKS.contains(finding.analyzer()))
        .forEach(
            finding ->
                screened
                    .computeIfAbsent(finding.error().folder(), first -> new ArrayList<>())
                    .add(finding.error()));
    folders.addAll(screened.keySet());
    return folders;
  }

  /** Equal for two packages only if the real tools say the same of both. */
  private Object content(Path folder, boolean withImports) {
    long hash = index.otherFiles().values().stream().mapToLong(Long::longValue).sum();
    for (Path other : index.folders()) {
      if (other.equals(folder) || (withImports && index.dependentsOf(other).contains(folder))) {
        for (Path file : index.filesIn(other)) {
          hash =
              31 * hash + Fingerprint.of(index.root.relativize(file) + " " + index.get(file).hash);
        }
      }
    }
    // No watcher follows the files that a pattern matches.
    return List.of(
        tools,
        hash,
        index.otherFiles().keySet().stream()
            .filter(file -> folder.equals(file.getParent()))
            .map(Path::getFileName)
            .collect(toSet()),
        version.has(folder, Construct.DOUBTFUL_EMBED) || doubts.ofImports(folder)
            ? new Object()
            : "");
  }

  private void askRealTools(Map<Path, Object> contents) {
    Codebase codebase = version.codebase();
    Map<Path, List<CompileError>> verdicts = new TreeMap<>();
    contents.forEach(
        (folder, content) ->
            ledger.verdict(content, folder).ifPresent(known -> verdicts.put(folder, known)));
    List<Path> unknown =
        contents.keySet().stream()
            .filter(folder -> !verdicts.containsKey(folder))
            .sorted()
            .toList();
    // The answer depends on what the tools are about to read.
    unknown.forEach(folder -> version.filesIn(folder).forEach(version::text));
    RealTools real = new RealTools(version);
    real.judge(unknown);
    real.unvetted.forEach(
        folder -> real.byFolder.put(folder, screened.getOrDefault(folder, List.of())));
    verdicts.putAll(real.byFolder);
    codebase.whenVerified(
        () ->
            real.byFolder.forEach(
                (folder, found) -> {
                  if (contents.containsKey(folder)
                      && !real.unvetted.contains(folder)
                      && codebase.sessions.consistency.changedMeanwhile().isEmpty()) {
                    ledger.noteVerdict(requireNonNull(contents.get(folder)), folder, found);
                  }
                }));
    boolean cgoJudged = verdicts.keySet().stream().anyMatch(version::usesCgo);
    errors.removeIf(
        error ->
            isOfThisBuild(error)
                ? verdicts.containsKey(error.folder())
                : cgoJudged && isInGeneratedFile(error));
    verdicts.values().forEach(errors::addAll);
    if (errors.isEmpty()) {
      errors.addAll(real.ofImports);
    }
    for (Path folder : contents.keySet()) {
      if (!Objects.equals(verdicts.get(folder), List.of())) {
        open.addAll(version.filesIn(folder));
      }
      if (open.containsAll(version.filesIn(folder))
          || version.has(folder, Construct.DOUBTFUL_EMBED)) {
        codebase.restOnUnwatchedFiles();
      }
    }
  }
}
