package dev.goplex.symbols;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.ModuleText;
import dev.goplex.modules.Modules;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Question;
import dev.goplex.session.SessionKey;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the builds that a question about a declaration must cover. For each module that can use the
 * declaration, these are the client's build, and further builds for the files that the client's
 * build leaves out. The choice is made from the files' text, so a module or a build that cannot
 * matter is never loaded. Whatever cannot be covered goes into the call's {@link Notes}.
 */
public final class AffectedBuilds {
  /**
   * The most builds of one workspace, besides the client's, that a question loads. Each is a full
   * load in gopls.
   */
  private static final int MAX_VARIANTS = 16;

  private record Choice(SessionKey key, List<Path> extraFiles) {}

  private final Codebase codebase;
  private final PlaceInBuild origin;
  private final RelevanceFilter filter;
  private final Path declaringFile;
  private final boolean inDependency;
  private final Set<Choice> chosen = new LinkedHashSet<>();

  private final boolean toEdit;

  private AffectedBuilds(PlaceInBuild origin, RelevanceFilter filter, boolean toEdit) {
    this.toEdit = toEdit;
    this.codebase = origin.program().codebase;
    this.origin = origin;
    this.filter = filter;
    declaringFile = codebase.sources.real(origin.place().source().path());
    inDependency = Modules.isDependency(declaringFile);
  }

  /** A declaration in each build that has it and can use it, beginning with its own. */
  public static List<PlaceInBuild> sites(PlaceInBuild origin) {
    return programs(origin, RelevanceFilter.inUsesOf(origin.place())).stream()
        .flatMap(program -> origin.in(program).stream())
        .toList();
  }

  /** The builds that can matter, beginning with the declaration's own. They are loaded. */
  public static List<Program> programs(PlaceInBuild origin, RelevanceFilter filter) {
    return new AffectedBuilds(origin, filter, false).choose();
  }

  /**
   * As {@link #programs}, but also covers the declaration's module if that is a local replacement
   * outside the repository.
   */
  public static List<Program> programsToEdit(PlaceInBuild origin, RelevanceFilter filter) {
    return new AffectedBuilds(origin, filter, true).choose();
  }

  private List<Program> choose() {
    for (Workspace workspace : codebase.notes.withinLimit(workspaces())) {
      try {
        chooseBuildsOf(workspace);
      } catch (LoadFailure failure) {
        codebase.notes.addGap(String.valueOf(failure.getMessage()));
      }
    }
    chosen.remove(new Choice(origin.program().key, origin.program().extraFiles));
    chosen.remove(new Choice(origin.program().key, List.of()));
    Map<SessionKey, Question> loads = new LinkedHashMap<>();
    chosen.forEach(choice -> loads.put(choice.key, Question.LOAD));
    codebase
        .sessions
        .askEach(loads)
        .forEach(
            (key, loaded) -> {
              try {
                var unused = loaded.get();
              } catch (LoadFailure failure) {
                chosen.removeIf(choice -> choice.key.equals(key));
                codebase.notes.addGap(
                    "the go command cannot load "
                        + codebase.describe(key)
                        + ", so nothing there was looked at:\n"
                        + failure.complaint);
              }
            });
    return Stream.concat(
            Stream.of(origin.program()),
            chosen.stream().map(choice -> codebase.programWith(choice.key, choice.extraFiles)))
        .toList();
  }

  /** The workspace that was asked, the one that owns the declaration, and those that can use it. */
  private List<Workspace> workspaces() {
    Modules modules = codebase.modules;
    Set<Workspace> all = new LinkedHashSet<>(List.of(origin.program().workspace()));
    if (toEdit && !inDependency && !declaringFile.startsWith(modules.top())) {
      modules
          .keyAt(declaringFile)
          .map(SessionKey::workspace)
          .filter(Workspace::hasModules)
          .ifPresent(all::add);
    }
    if (modules.isSingle()) {
      return List.copyOf(all);
    }
    modules.owning(declaringFile).ifPresent(all::add);
    if (!filter.staysInPackage() && !origin.place().source().isTest()) {
      (inDependency ? modules.all() : modules.reaching(declaringFile))
          .stream()
              .filter(one -> !all.contains(one))
              .filter(
                  one ->
                      (filter.coversEveryModule() && !inDependency)
                          || filesThatMention(one).findAny().isPresent())
              .forEach(all::add);
    }
    return List.copyOf(all);
  }

  private void chooseBuildsOf(Workspace workspace) {
    boolean asked = workspace.equals(origin.program().workspace());
    SessionKey base =
        asked ? codebase.baseOf(origin.program().key) : codebase.modules.keyOf(workspace);
    List<ConstrainedFile> excluded = codebase.sessions.excludedFiles(base);
    Set<Path> excludedPaths =
        excluded.stream().map(file -> codebase.sources.real(file.path)).collect(toSet());
    ConstrainedFile declaring = GoHeader.read(declaringFile).describe(declaringFile);
    List<ConstrainedFile> wanted =
        excluded.stream()
            .filter(file -> matters(file, workspace))
            .collect(toCollection(ArrayList::new));
    if (asked
        || filter.coversEveryModule()
        || filesThatMention(workspace).anyMatch(file -> !excludedPaths.contains(file))) {
      chosen.add(new Choice(base, List.of()));
      if (!asked
          && codebase.excluded(base, declaringFile).isPresent()
          && !declaring.isSwitchedOff()
          && origin.in(codebase.program(base)).isEmpty()) {
        // This workspace's unconstrained files can use the declaration only in a build that
        // includes the declaring file.
        wanted.add(declaring);
      }
    }
    List<Path> programs =
        wanted.stream().filter(ConstrainedFile::isStandalone).map(file -> file.path).toList();
    if (!programs.isEmpty()) {
      chosen.add(new Choice(base, programs));
    }
    wanted.removeIf(ConstrainedFile::isStandalone);
    if (!wanted.isEmpty()) {
      chooseVariants(base, wanted, declaring, asked);
    }
  }

  /**
   * Chooses a build for each file that the client's build leaves out. It prefers a build that also
   * includes the declaration, and reuses a build that is already chosen if that fits.
   */
  private void chooseVariants(
      SessionKey base, List<ConstrainedFile> files, ConstrainedFile declaring, boolean asked) {
    Build own = codebase.sessions.build(base);
    List<Build> builds = new ArrayList<>();
    if (asked) {
      codebase
          .sessions
          .variantOf(origin.program().key)
          .ifPresent(variant -> builds.add(variant.build()));
    }
    List<Path> inNoBuild = new ArrayList<>();
    List<Path> pastLimit = new ArrayList<>();
    for (ConstrainedFile file : files) {
      // A twin declares the same name for other builds. A build that has both the declaration and
      // its twin does not compile.
      boolean twin = declaresTwin(file.path);
      Optional<Build> ideal =
          twin
              ? own.nearestWith(List.of(file), build -> !build.includes(declaring))
              : own.nearestWith(List.of(file, declaring));
      if (builds.stream()
          .anyMatch(
              build ->
                  build.includes(file) && (ideal.isEmpty() || build.includes(declaring) != twin))) {
        continue;
      }
      Optional<Build> build = ideal.or(() -> own.nearestWith(List.of(file)));
      if (build.isPresent() && builds.size() < MAX_VARIANTS) {
        builds.add(build.get());
        chosen.add(new Choice(codebase.sessions.keyFor(base, build.get()), List.of()));
      } else if (usesIdentifier(file.path)) {
        (build.isEmpty() ? inNoBuild : pastLimit).add(file.path);
      }
    }
    Notes notes = codebase.notes;
    if (!inNoBuild.isEmpty()) {
      notes.addGap(
          "these files have the name in their text, but no build that this go command can make includes them, so they were not looked at: "
              + notes.paths(inNoBuild));
    }
    if (!pastLimit.isEmpty()) {
      notes.addGap(
          "a call loads at most %d further builds of a module, so these files were left out: %s. To cover one, ask again with it as the file."
              .formatted(MAX_VARIANTS, notes.paths(pastLimit)));
    }
  }

  private boolean declaresTwin(Path file) {
    return isInDeclaringFolder(file)
        && !codebase.sources.real(file).equals(declaringFile)
        && origin
            .place()
            .declared()
            .flatMap(symbol -> PlaceInBuild.twin(symbol, origin.program(), List.of(file)))
            .isPresent();
  }

  private Stream<Path> filesThatMention(Workspace workspace) {
    Predicate<String> imports = importTest(workspace);
    return codebase.modules.goFiles(workspace).stream()
        .filter(
            file ->
                isInDeclaringFolder(file)
                    ? usesIdentifier(file)
                    : !filter.staysInPackage() && usesIdentifier(file, imports));
  }

  private boolean matters(ConstrainedFile file, Workspace workspace) {
    if (isInDeclaringFolder(file.path) && !file.isStandalone()) {
      return filter.coversEveryBuild() || usesIdentifier(file.path);
    }
    if (filter.staysInPackage()) {
      return false;
    }
    return (filter.coversEveryBuild() && !file.isSwitchedOff())
        || (usesIdentifier(file.path) && usesIdentifier(file.path, importTest(workspace)));
  }

  private boolean isInDeclaringFolder(Path file) {
    return Objects.equals(codebase.sources.real(file).getParent(), declaringFile.getParent());
  }

  private boolean usesIdentifier(Path file) {
    return usesIdentifier(file, text -> true);
  }

  private boolean usesIdentifier(Path file, Predicate<String> imports) {
    return ModuleText.passes(
        file, text -> imports.test(text) && ModuleText.uses(text, filter.identifiers()));
  }

  /**
   * A test for whether a file's text has the import that a use of the declaration needs. If no
   * particular import is known to be needed, every text passes.
   */
  private Predicate<String> importTest(Workspace workspace) {
    Optional<String> path =
        filter.range() == RelevanceFilter.Range.IMPORTERS
            ? ImportPaths.in(workspace, origin.place().source().folder())
            : Optional.empty();
    return text ->
        path.isEmpty() || text.contains(path.get() + '"') || text.contains(path.get() + '`');
  }
}
