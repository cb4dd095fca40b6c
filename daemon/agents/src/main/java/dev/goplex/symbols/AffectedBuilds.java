package dev.goplex.symbols;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.modules.Modules;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Question;
import dev.goplex.session.SessionKey;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the builds that a question about a declaration must cover. For each module that can use the
 * declaration, these are the client's build, and further builds for the files that the client's
 * build leaves out. The choice is made from the files' text, so a module or a build that cannot
 * matter is never loaded. Whatever cannot be covered goes into the call's {@link Notes}.
 */
public final class AffectedBuilds {

  private static final int MAX_UNMATCHED_FILES = 100;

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
    codebase.snapshot.dependOnUses(filter.identifiers());
    codebase.notes.addUnseenParts();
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
                        + failure.errorOutput);
              }
            });
    List<Program> programs =
        Stream.concat(
                Stream.of(origin.program()),
                chosen.stream().map(choice -> codebase.programWith(choice.key, choice.extraFiles)))
            .toList();
    codebase.unreadUses.addSearch(origin.place(), programs);
    return programs;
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
                          || possibleUsers(one).findAny().isPresent())
              .forEach(all::add);
    }
    return List.copyOf(all);
  }

  private void chooseBuildsOf(Workspace workspace) {
    boolean asked = workspace.equals(origin.program().workspace());
    SessionKey base =
        asked ? codebase.baseOf(origin.program().key) : codebase.modules.keyOf(workspace);
    PossibleUse use = possibleUseIn(workspace);
    List<ConstrainedFile> wanted =
        new ArrayList<>(codebase.sessions.builds.excludedFiles(base, file -> matters(file, use)));
    ConstrainedFile declaring = codebase.constraintsOf(declaringFile);
    if (asked || filter.coversEveryModule() || hasUserInOwnBuild(base)) {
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
        Stream.concat(
                wanted.stream().filter(ConstrainedFile::isStandalone).map(file -> file.path),
                unmatchedUsers(base, use, asked).stream())
            .toList();
    if (!programs.isEmpty()) {
      chosen.add(new Choice(base, programs));
    }
    wanted.removeIf(ConstrainedFile::isStandalone);
    if (!wanted.isEmpty()) {
      new OtherBuilds(origin, filter, use, base)
          .covering(wanted, () -> furtherFilesToLoad(base, declaring))
          .forEach(key -> chosen.add(new Choice(key, List.of())));
    }
  }

  /**
   * The possible users that {@code ./...} leaves out, but that the go command builds when they are
   * named, such as {@code _examples}. Fixtures, and files that need another build or module, are
   * only noted.
   */
  private List<Path> unmatchedUsers(SessionKey base, PossibleUse use, boolean notesOthers) {
    List<Path> all = codebase.modules.unmatchedFiles();
    List<Path> covered = new ArrayList<>();
    List<Path> left = new ArrayList<>();
    for (Path file : inDependency || filter.staysInPackage() ? List.<Path>of() : all) {
      if (!use.isIn(file)
          || origin.program().contains(file)
          || all.stream()
              .filter(other -> Objects.equals(other.getParent(), file.getParent()))
              .noneMatch(use::importsItsModule)) {
        continue;
      }
      Path module = WorkspaceFinder.nearest(file, "go.mod");
      boolean own = module != null && base.workspace().modules().contains(module);
      if (own
          && covered.size() < MAX_UNMATCHED_FILES
          && !("/" + requireNonNull(module).relativize(file))
              .replace(File.separatorChar, '/')
              .contains("/testdata/")
          && (codebase.excluded(base, file).isEmpty()
              || codebase.constraintsOf(file).isStandalone())) {
        covered.add(file);
      } else if (own || (notesOthers && codebase.modules.owning(file).isEmpty())) {
        left.add(file);
      }
    }
    if (!left.isEmpty()) {
      codebase.notes.add(
          "these files have the name in their text, but lie where ./... does not look, so they were not looked at: %s. To cover one, ask again with it as the file."
              .formatted(codebase.notes.paths(left)));
    }
    return covered;
  }

  /**
   * What another build must load besides the files that it is for; empty if it needs everything. A
   * top-level name in a file of both builds means the same in each, or its twin, so the client's
   * build answers for that file. What a member's name means there can depend on the build.
   */
  private Optional<List<Path>> furtherFilesToLoad(SessionKey base, ConstrainedFile declaring) {
    Workspace workspace = base.workspace();
    boolean topLevel = filter.needsScope();
    boolean declaredHere =
        workspace.modules().contains(WorkspaceFinder.nearest(declaringFile, "go.mod"));
    if (filter.coversEveryBuild()
        || filter.coversEveryModule()
        || (toEdit && !topLevel)
        || !(declaredHere || (topLevel && declaring.isInEveryBuild()))) {
      return Optional.empty();
    }
    Stream<Path> own = declaredHere ? Stream.of(declaringFile) : Stream.of();
    return Optional.of(
        (topLevel && codebase.excluded(base, declaringFile).isEmpty()
                ? own
                : Stream.concat(own, possibleUsers(workspace)))
            .toList());
  }

  private boolean hasUserInOwnBuild(SessionKey base) {
    return possibleUsers(base.workspace())
        .anyMatch(file -> codebase.excluded(base, file).isEmpty());
  }

  private Stream<Path> possibleUsers(Workspace workspace) {
    return codebase.modules.goFiles(workspace).stream().filter(possibleUseIn(workspace)::isIn);
  }

  private boolean matters(ConstrainedFile file, PossibleUse use) {
    boolean reached =
        use.isBeside(file.path)
            ? !file.isStandalone()
            : !filter.staysInPackage() && !file.isSwitchedOff();
    return (filter.coversEveryBuild() && reached) || use.isIn(file.path);
  }

  private PossibleUse possibleUseIn(Workspace workspace) {
    return new PossibleUse(codebase, origin.place(), filter, workspace);
  }
}
