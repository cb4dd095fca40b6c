package dev.goplex.refactor;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.goplex.index.Declared;
import dev.goplex.index.TreeIndex;
import dev.goplex.index.Unit;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Says what else would have to move, for a move out of the package of {@code home} that is refused.
 */
record MoveAdvice(Codebase codebase, Source home, List<Symbol> moved) {
  /**
   * What to add to the errors of a move. {@code needed} is what stays behind and is used by the
   * code that moves.
   */
  String forErrorsOf(Proposal proposal, Set<Symbol> needed) {
    if (proposal.errors.stream().anyMatch(error -> error.message().contains("import cycle"))
        && !needed.isEmpty()) {
      return "\n" + wouldMoveToo(needed);
    }
    String users =
        proposal.errors.stream()
            .filter(
                error ->
                    error.message().contains("unexported")
                        || error.message().contains("internal package")
                        || error.message().contains("has no field or method"))
            .flatMap(
                error ->
                    proposal
                        .overlay()
                        .text(codebase.sources.real(error.file()), codebase.snapshot)
                        .map(GoFile::new)
                        .flatMap(
                            file ->
                                file.around(file.lines.start(error.line() - 1) + error.character()))
                        .stream())
            .map(Declaration::fullName)
            .filter(
                name ->
                    moved.stream()
                        .noneMatch(symbol -> symbol.declaration().fullName().equals(name)))
            .distinct()
            .limit(20)
            .collect(joining(", "));
    return users.isEmpty()
        ? ""
        : "\nExport what they use, or these would have to move too: " + users;
  }

  /** Some declarations, and all of their package that they and their methods use. */
  String wouldMoveToo(Collection<Symbol> roots) {
    TreeIndex index = codebase.index(codebase.keyForFile(home.path()));
    List<Unit> units =
        index.filesIn(home.folder()).stream()
            .filter(file -> !TestFirst.isTest(file))
            .flatMap(index::declaredIn)
            .map(Declared::unit)
            .toList();
    List<String> names =
        roots.stream()
            .map(symbol -> symbol.declaration().name().text())
            .distinct()
            .collect(toCollection(ArrayList::new));
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      List<Unit> parts =
          units.stream()
              .filter(unit -> (unit.isMethod() ? unit.owner() : unit.name()).equals(name))
              .toList();
      units.stream()
          .filter(
              unit ->
                  !unit.isMethod()
                      && !unit.name().matches("_|init")
                      && !names.contains(unit.name())
                      && parts.stream().anyMatch(part -> part.uses().hasBare(unit.name())))
          .map(Unit::name)
          .distinct()
          .filter(
              other ->
                  moved.stream().noneMatch(symbol -> symbol.declaration().fullName().equals(other)))
          .toList()
          .forEach(names::add);
    }
    return "These would have to move too: "
        + names.stream().limit(20).collect(joining(", "))
        + (names.size() > 20 ? " and " + (names.size() - 20) + " more" : "");
  }

  String describe(Stream<Symbol> symbols) {
    return Leftovers.some(
        symbols
            .distinct()
            .map(
                symbol ->
                    symbol.declaration().fullName()
                        + " ("
                        + codebase.sources.where(symbol.place())
                        + ")")
            .toList());
  }
}
