package dev.goplex.judge;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.builds.BuildCover;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.index.Declared;
import dev.goplex.index.Difference;
import dev.goplex.index.Name;
import dev.goplex.index.TreeIndex;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Chooses the builds other than the client's that a change concerns, from the files that the
 * client's build leaves out.
 */
final class ConcernedBuilds {
  /** A build, with the files that it is for. */
  record Choice(Build build, List<Path> files) {}

  /** The names whose uses may be wrong now, in any build. */
  final Set<Name> names;

  private final Codebase codebase;
  private final SessionKey base;
  private final Difference difference;
  private final Predicate<Path> built;

  ConcernedBuilds(Codebase codebase, SessionKey base, Difference difference) {
    this.codebase = codebase;
    this.base = base;
    this.difference = difference;
    built = codebase.builtIn(base, difference.after);
    names = new HashSet<>(difference.names());
  }

  /** The files of an index that a build leaves out, and that some other may have. */
  static Stream<Path> leftOut(TreeIndex index, Predicate<Path> built) {
    return index.goFiles().stream()
        .filter(
            file ->
                !built.test(file)
                    && index.layout.isMatched(TreeIndex.folderOf(file))
                    && !index.constraintsOf(file).isSwitchedOff())
        .sorted();
  }

  /** As many as the pool's budget allows. The files of the rest are noted. */
  List<Choice> choose() {
    List<ConstrainedFile> files = difference.files.isEmpty() ? List.of() : concernedFiles();
    if (files.isEmpty()) {
      return List.of();
    }
    Build own = codebase.sessions.builds.of(base);
    List<BuildCover.Need> needs =
        files.stream()
            .map(file -> new BuildCover.Need(file, List.of(), List.of()))
            .filter(need -> need.nearestTo(own).isPresent())
            .toList();
    List<Choice> all =
        new BuildCover(own, this::declaresNothingTwice, true)
            .of(needs, codebase.sessions.builds.wholeBuildsOf(base)).stream()
                .map(
                    choice ->
                        new Choice(
                            choice.build(),
                            choice.files().stream().map(file -> file.path).toList()))
                .toList();
    int limit = Math.min(all.size(), codebase.sessions.builds.buildLimit());
    if (limit < all.size()) {
      codebase.notes.addGap(
          "the memory-budget has room for %d further builds of a module, so these files were not checked: %s"
              .formatted(
                  limit,
                  codebase.notes.paths(
                      all.stream().skip(limit).flatMap(choice -> choice.files.stream()).toList())));
    }
    return all.subList(0, limit);
  }

  private List<ConstrainedFile> concernedFiles() {
    TreeIndex after = difference.after;
    Set<Path> leftOut = leftOut(after, built).collect(toCollection(TreeSet::new));
    Set<Path> concerned = new TreeSet<>();
    if (!leftOut.isEmpty()) {
      Set<Path> folders = leftOut.stream().map(TreeIndex::folderOf).collect(toSet());
      for (Name name : newlyUsedNamesOfSomeBuilds(folders)) {
        names.add(name);
        after.filesIn(name.folder()).stream()
            .filter(file -> !TestFirst.isTest(file) || after.get(file).declares(name.text()))
            .forEach(concerned::add);
      }
      names.forEach(name -> after.usersOf(name).forEach(user -> concerned.add(user.file())));
      for (Difference.Change change : difference.changes) {
        Declared one = change.any();
        concerned.add(one.file());
        // A new name may be one that another build declares already.
        List<Path> twins =
            change.before().isPresent() || Name.of(one).isUnusable()
                ? List.of()
                : after.filesIn(one.folder()).stream()
                    .filter(
                        file ->
                            leftOut.contains(file)
                                && after.get(file).declares(one.unit().fullName()))
                    .toList();
        if (!twins.isEmpty()) {
          concerned.addAll(twins);
          names.add(Name.of(one));
        }
      }
      difference.files.stream()
          .filter(
              file ->
                  !difference
                      .before
                      .find(file)
                      .map(one -> one.imports)
                      .equals(after.find(file).map(one -> one.imports)))
          .forEach(concerned::add);
    }
    // A file that has gone from a build leaves that build to be checked.
    Stream<ConstrainedFile> gone =
        leftOut(difference.before, codebase.builtIn(base, difference.before))
            .filter(
                file ->
                    difference.files.contains(file)
                        && after.find(file).isEmpty()
                        && !after.filesIn(TreeIndex.folderOf(file)).isEmpty())
            .map(difference.before::constraintsOf);
    return Stream.concat(
            concerned.stream().filter(leftOut::contains).map(after::constraintsOf), gone)
        .toList();
  }

  /** What only some builds declare, and code of all builds has begun to use. */
  private List<Name> newlyUsedNamesOfSomeBuilds(Set<Path> folders) {
    TreeIndex after = difference.after;
    List<Difference.Change> shared =
        difference.changes.stream()
            .filter(
                change ->
                    change.after().isPresent()
                        && after.constraintsOf(change.any().file()).isInEveryBuild())
            .toList();
    return shared.isEmpty()
        ? List.of()
        : folders.stream()
            .flatMap(folder -> after.filesIn(folder).stream())
            .filter(file -> built.test(file) && !after.constraintsOf(file).isInEveryBuild())
            .flatMap(after::declaredIn)
            .map(Name::of)
            .filter(
                name ->
                    shared.stream()
                        .anyMatch(
                            change ->
                                change.any().unit().uses().has(name.text())
                                    && difference
                                        .before
                                        .find(change.any().file())
                                        .filter(old -> old.uses.has(name.text()))
                                        .isEmpty()
                                    && after.usersOf(name).anyMatch(change.any()::equals)))
            .toList();
  }

  private boolean declaresNothingTwice(Build build) {
    TreeIndex index = difference.after;
    Set<List<Object>> seen = new HashSet<>();
    return index.goFiles().stream()
        .filter(
            file ->
                !index.constraintsOf(file).isInEveryBuild()
                    && build.includes(index.constraintsOf(file)))
        .flatMap(index::declaredIn)
        .filter(one -> !Set.of("_", "init").contains(one.unit().name()))
        .allMatch(
            one ->
                seen.add(
                    List.of(
                        one.folder(),
                        index.get(one.file()).header.packageName(),
                        one.unit().fullName())));
  }
}
