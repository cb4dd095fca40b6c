package dev.goplex.refactor;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.ModuleText;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.Uses;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.NameUse;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import dev.goplex.syntax.Tokens;
import dev.goplex.text.Lines;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Moves declarations, with their docs, methods and twins, to another file or package. */
@Internal
public final class DeclarationMove {
  /** Text that moves as one: a declaration, or a whole group. */
  private record Piece(Source source, Span span, String keyword) {
    int start() {
      Lines lines = source.lines();
      return span.doc().isEmpty()
          ? span.start()
          : lines.start(lines.lineOf(span.start()) - (int) span.doc().lines().count());
    }

    boolean holds(Place place) {
      return place.source().equals(source)
          && span.start() <= place.offset()
          && place.offset() < span.end();
    }
  }

  private final Codebase codebase;
  private final Draft draft;
  private final Source home;
  private final List<Symbol> moved = new ArrayList<>();
  private final Set<Piece> pieces = new LinkedHashSet<>();
  private final Destination destination;
  private final boolean leavesPackage;
  private final MoveAdvice advice;

  /** What stays behind and is used by the code that moves. */
  private final Set<Symbol> needed = new LinkedHashSet<>();

  private DeclarationMove(Program program, List<Symbol> named, Path to) {
    codebase = program.codebase;
    draft = new Draft(program);
    home = canonical(named.get(0).source());
    destination =
        new Destination(codebase, draft, home, named.get(0).declaration().name().text(), to);
    leavesPackage = !destination.folder.equals(codebase.sources.real(home.path()).getParent());
    advice = new MoveAdvice(codebase, home, moved);
    named.forEach(this::addWithMethodsAndTwins);
    moved.forEach(symbol -> pieces.add(pieceOf(symbol)));
  }

  /** {@code to} is the real path of a Go file or of a package's folder. Neither need exist. */
  public static Proposal of(Program program, List<Symbol> named, Path to) {
    return new DeclarationMove(program, named, to)
        .run(
            "moving "
                + named.stream().map(Symbol::label).collect(joining(", "))
                + " to "
                + program.name(to));
  }

  private Proposal run(String what) {
    List<String> obstacles = new ArrayList<>();
    pieces.forEach(this::carry);
    if (leavesPackage) {
      moved.stream()
          .filter(
              symbol ->
                  symbol.declaration().owner().isEmpty()
                      && !symbol.place().word().matches("_|init"))
          .collect(
              toMap(Symbol::label, symbol -> symbol, (first, twin) -> first, LinkedHashMap::new))
          .values()
          .forEach(symbol -> requalifyUses(symbol, obstacles));
      List<Symbol> hidden =
          needed.stream()
              .filter(
                  symbol ->
                      !symbol.declaration().isExported()
                          || home.file().packageName().equals("main"))
              .toList();
      if (!hidden.isEmpty()) {
        obstacles.add(
            0,
            "it uses "
                + advice.describe(hidden.stream())
                + ", which another package cannot name. "
                + advice.wouldMoveToo(hidden));
      }
    }
    if (!obstacles.isEmpty()) {
      throw new Failure(what + " is not possible:\n" + String.join("\n", obstacles));
    }
    List<Edit.Change> changes = new ArrayList<>(draft.changes());
    List<Edit.Move> deletions =
        changes.stream()
            .filter(DeclarationMove::leavesNothing)
            .map(change -> new Edit.Move(change.file(), Optional.empty()))
            .toList();
    changes.replaceAll(
        change ->
            leavesNothing(change) ? new Edit.Change(change.file(), change.before(), "") : change);
    Proposal proposal = Proposal.of(codebase, changes, deletions, List.of());
    if (!proposal.errors.isEmpty() && leavesPackage) {
      throw new Failure(what + " " + proposal.refusal() + advice.forErrorsOf(proposal, needed));
    }
    return proposal.requireSound(what);
  }

  private void addWithMethodsAndTwins(Symbol symbol) {
    Declaration declaration = symbol.declaration();
    if (symbol.isLocal()
        || !(declaration.owner().isEmpty()
            || (symbol.is(Declaration.Kind.METHOD) && !leavesPackage))) {
      throw new Failure(
          symbol.label() + " cannot move on its own; name the declaration that it belongs to");
    }
    if (codebase.sources.isDependency(symbol.source())
        || !symbol.source().folder().equals(home.folder())) {
      throw new Failure(
          symbol.label()
              + " is declared in "
              + (codebase.sources.isDependency(symbol.source())
                  ? "a dependency"
                  : "another package than the first name")
              + ": "
              + codebase.sources.where(symbol.place()));
    }
    List<Path> files =
        ModuleText.goFilesIn(home.folder())
            .filter(
                file ->
                    !codebase.constraintsOf(file).isSwitchedOff()
                        || file.equals(symbol.source().path()))
            .toList();
    codebase
        .sources
        .mentioning(files, declaration.name().text())
        .filter(
            other ->
                other.source().file().packageName().equals(symbol.source().file().packageName()))
        .filter(
            other ->
                other.declaration().fullName().equals(declaration.fullName())
                    ? leavesPackage || other.source().path().equals(symbol.source().path())
                    : symbol.is(Declaration.Kind.TYPE)
                        && declaration.name().is(other.declaration().owner())
                        && (leavesPackage || Destination.inSameBuilds(other.source(), home)))
        .sorted(Comparator.comparing(other -> other.is(Declaration.Kind.METHOD)))
        .flatMap(other -> codebase.sources.canonical(other.place()).declared().stream())
        .filter(other -> !moved.contains(other))
        .forEach(moved::add);
  }

  private Piece pieceOf(Symbol symbol) {
    Declaration declaration = symbol.declaration();
    Span group = declaration.statement();
    List<Symbol> staying =
        symbol
            .source()
            .symbols()
            .filter(
                other ->
                    other.declaration().statement().equals(group)
                        && !other.place().word().equals("_")
                        && !moved.contains(other))
            .toList();
    // A constant's value may come from its place in the group.
    boolean counted =
        symbol.is(Declaration.Kind.CONSTANT)
            && declaration.isGrouped()
            && (NameUse.isIn(group.source(), Set.of("iota"))
                || group.inside(1).split(";").stream()
                    .anyMatch(spec -> spec.find("=") == spec.length()));
    List<Symbol> tied =
        staying.stream()
            .filter(other -> counted || other.declaration().whole().equals(declaration.whole()))
            .toList();
    if (!tied.isEmpty()) {
      throw new Failure(
          symbol.label()
              + " is declared together with others. These would have to move too: "
              + advice.describe(tied.stream()));
    }
    return staying.isEmpty()
        ? new Piece(symbol.source(), group, "")
        : new Piece(symbol.source(), declaration.whole(), group.at(0).text() + " ");
  }

  /** Cuts a piece from its file, and writes it for its new one. */
  private void carry(Piece piece) {
    Source source = piece.source;
    Draft.GoDraft from = draft.of(source);
    Draft.GoDraft to = destination.fileFor(source);
    if (to.equals(from)) {
      if (pieces.stream().allMatch(other -> other.source.equals(source))) {
        throw new Failure("it is in " + codebase.sources.name(source.path()) + " already");
      }
      return;
    }
    Span code = piece.span;
    to.expect(code);
    Splices text = new Splices(source.text());
    Set<String> own = leavesPackage ? draft.namesBeside(source) : Set.of();
    boolean dotImports = source.file().imports().stream().anyMatch(one -> one.alias().equals("."));
    for (int i = 0; i < code.length(); i++) {
      Token token = code.at(i);
      Place place = new Place(source, token.start());
      Optional<String> imported =
          token.isWord() && code.at(i + 1).is(".") ? from.pathOf(token.text()) : Optional.empty();
      if (!token.isWord() || code.at(i - 1).is(".")) {
        continue;
      }
      if (imported.isPresent() && !isHidden(code, place)) {
        if (imported.get().equals("C")) {
          throw new Failure(
              "the code at "
                  + codebase.sources.where(place)
                  + " uses cgo, whose preamble belongs to its file");
        }
        text.replace(token.start(), code.at(i + 1).end(), () -> to.qualifier(imported.get()));
      } else if (own.contains(token.text())
          || (dotImports && Character.isUpperCase(token.text().codePointAt(0)))) {
        stayingDeclarationOf(place)
            .ifPresent(
                other -> {
                  if (other.source().folder().equals(source.folder())) {
                    needed.add(other);
                  }
                  text.replace(
                      token.start(),
                      token.end(),
                      () ->
                          ImportPaths.of(other.source().folder()).map(to::qualifier).orElse("")
                              + token.text());
                });
      }
    }
    to.appended
        .append("\n")
        .append(source.text(), piece.start(), code.start())
        .append(piece.keyword)
        .append(text.render(code.start(), code.endOfLine()))
        .append("\n");
    from.splices.replace(piece.start(), code.endOfLine(), () -> "");
  }

  /** Whether a variable has the name of an import, at this place. */
  private boolean isHidden(Span code, Place qualifier) {
    return IntStream.range(0, code.length())
            .anyMatch(i -> code.at(i).is(qualifier.word()) && ImportList.isNoQualifier(code, i))
        && codebase.siteOf(qualifier).definitions().stream()
            .anyMatch(
                place ->
                    place.source().path().equals(qualifier.source().path())
                        && place.enclosing().isPresent());
  }

  private Optional<Symbol> stayingDeclarationOf(Place word) {
    Predicate<Symbol> topLevel =
        symbol ->
            symbol.declaration().owner().isEmpty()
                && !symbol.source().file().packageName().equals("builtin");
    return word.declared().filter(symbol -> !symbol.is(Declaration.Kind.EMBEDDED)).isPresent()
        ? Optional.empty()
        : codebase.siteOf(word).definitions().stream()
            .flatMap(place -> codebase.sources.canonical(place).declared().stream())
            .filter(topLevel)
            .filter(symbol -> !moved.contains(symbol))
            .findFirst();
  }

  private void requalifyUses(Symbol symbol, List<String> obstacles) {
    String oldPath = ImportPaths.of(home.folder()).orElse("");
    List<Place> uses =
        Uses.of(codebase.siteOf(symbol.place()), false).stream()
            .filter(
                use ->
                    pieces.stream().noneMatch(piece -> piece.holds(use))
                        && !codebase.sources.isDependency(use.source())
                        && use.isInCode())
            .toList();
    if (!uses.isEmpty() && !symbol.declaration().isExported()) {
      obstacles.add(
          symbol.label()
              + " is not exported. Export it first, or these would have to move too: "
              + advice.describe(uses.stream().flatMap(use -> use.enclosing().stream())));
      return;
    }
    for (Place use : uses) {
      Draft.GoDraft file = draft.of(use.source());
      Tokens tokens = use.source().file().tokens;
      int at = tokens.indexAt(use.offset());
      boolean qualified = tokens.get(at - 1).is(".");
      // After any other dot stands an embedded field, which keeps its name.
      if (!qualified || file.pathOf(tokens.get(at - 2).text()).equals(Optional.of(oldPath))) {
        file.splices.replace(
            tokens.get(qualified ? at - 2 : at).start(),
            tokens.get(at).end(),
            () -> file.qualifier(destination.importPath) + use.word());
      }
    }
  }

  private Source canonical(Source source) {
    return codebase.sources.canonical(new Place(source, 0)).source();
  }

  /** A file that is left with no declaration, doc or import for its effects goes. */
  private static boolean leavesNothing(Edit.Change change) {
    GoFile file = new GoFile(change.after());
    return change.before() != null
        && file.declarations().isEmpty()
        && file.packageClause().doc().isEmpty()
        && file.imports().stream().noneMatch(one -> one.alias().equals("_"))
        && file.tokens.comments().stream()
            .allMatch(comment -> comment.start() < file.packageClause().start());
  }
}
