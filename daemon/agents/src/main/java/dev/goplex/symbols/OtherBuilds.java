package dev.goplex.symbols;

import dev.goplex.builds.Build;
import dev.goplex.builds.BuildCover;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.session.Part;
import dev.goplex.session.SessionKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Chooses the sessions that cover some files which the client's build of a workspace leaves out: as
 * few builds as it can find, each with as few packages as the question allows.
 */
final class OtherBuilds {
  private final Codebase codebase;
  private final PlaceInBuild origin;
  private final RelevanceFilter filter;
  private final PossibleUse possibleUse;
  private final SessionKey base;
  private final Build own;
  private final ConstrainedFile declaring;

  OtherBuilds(
      PlaceInBuild origin, RelevanceFilter filter, PossibleUse possibleUse, SessionKey base) {
    this.codebase = origin.program().codebase;
    this.origin = origin;
    this.filter = filter;
    this.possibleUse = possibleUse;
    this.base = base;
    own = codebase.sessions.builds.of(base);
    Path file = codebase.sources.real(origin.place().source().path());
    declaring = codebase.constraintsOf(file);
  }

  /**
   * The sessions for these files. Those that none covers are noted.
   *
   * @param users the further files that a build must have loaded; empty if it needs all its
   *     packages
   */
  List<SessionKey> covering(List<ConstrainedFile> files, Supplier<Optional<List<Path>>> users) {
    List<BuildCover.Need> needs = new ArrayList<>();
    List<ConstrainedFile> inNoBuild = new ArrayList<>();
    files.forEach(file -> needOf(file).ifPresentOrElse(needs::add, () -> inNoBuild.add(file)));
    List<BuildCover.Choice> choices =
        new BuildCover(own, this::declaresNothingTwice, !filter.needsScope())
            .of(needs, codebase.sessions.builds.wholeBuildsOf(base));
    int limit = Math.min(choices.size(), codebase.sessions.builds.buildLimit());
    noteGap(
        "these files have the name in their text, but no build that this go command can make includes them, so they were not looked at: %s",
        inNoBuild.stream());
    noteGap(
        "the memory-budget has room for "
            + limit
            + " further builds of a module, so these files were left out: %s. To cover one, ask again with it as the file.",
        choices.stream().skip(limit).flatMap(choice -> choice.files().stream()));
    Optional<List<Path>> alsoNeeded = choices.isEmpty() ? Optional.empty() : users.get();
    return choices.stream().limit(limit).map(choice -> keyOf(choice, alsoNeeded)).toList();
  }

  private SessionKey keyOf(BuildCover.Choice choice, Optional<List<Path>> users) {
    List<Path> files = choice.files().stream().map(file -> file.path).toList();
    boolean whole =
        users.isEmpty() || codebase.sessions.builds.wholeBuildsOf(base).contains(choice.build());
    Part part =
        whole
            ? Part.WHOLE
            : Part.holding(
                Stream.concat(files.stream(), users.get().stream())
                    .map(file -> base.workspace().spelled(codebase.sources.real(file)))
                    .toList());
    return codebase.sessions.builds.keyFor(
        base, choice.build(), part, codebase.sources.name(files.get(0)));
  }

  /**
   * A file is best built with the declaration. But a twin declares the same name for other builds,
   * and a build that has both does not compile.
   */
  private Optional<BuildCover.Need> needOf(ConstrainedFile file) {
    List<ConstrainedFile> none = List.of();
    BuildCover.Need ideal =
        declaresTwin(file.path)
            ? new BuildCover.Need(file, none, List.of(declaring))
            : new BuildCover.Need(file, List.of(declaring), none);
    return Stream.of(ideal, new BuildCover.Need(file, none, none))
        .filter(need -> need.nearestTo(own).isPresent())
        .findFirst();
  }

  private boolean declaresTwin(Path file) {
    return possibleUse.isBeside(file)
        && !codebase.sources.real(file).equals(declaring.path)
        && origin
            .place()
            .declared()
            .flatMap(symbol -> PlaceInBuild.twin(symbol, origin.program(), List.of(file)))
            .isPresent();
  }

  /**
   * Whether a build has no two files that were meant for different ones, such as those of two
   * drivers' tags.
   */
  private boolean declaresNothingTwice(Build build) {
    Set<List<Object>> seen = new HashSet<>();
    return codebase.sessions.builds.constrainedFiles(base).stream()
        .filter(build::includes)
        .flatMap(file -> codebase.sources.get(file.path).symbols())
        .filter(symbol -> !Set.of("_", "init").contains(symbol.declaration().name().text()))
        .allMatch(symbol -> seen.add(List.of(symbol.source().folder(), symbol.label())));
  }

  private void noteGap(String note, Stream<ConstrainedFile> files) {
    List<Path> paths = files.map(file -> file.path).filter(possibleUse::isIn).toList();
    if (!paths.isEmpty()) {
      codebase.notes.addGap(note.formatted(codebase.notes.paths(paths)));
    }
  }
}
