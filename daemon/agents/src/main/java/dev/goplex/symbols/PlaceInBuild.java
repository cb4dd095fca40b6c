package dev.goplex.symbols;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.GoPackage;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A place, with a build in which gopls can be asked about it. */
public record PlaceInBuild(Program program, Place place) {
  /** The places that gopls gives for a request about this one. */
  public List<Place> ask(String method) {
    return program.places(ask(method, Place::parameters));
  }

  /** Where the name here is declared; nowhere if gopls cannot tell. */
  public List<Place> definitions() {
    try {
      return ask("textDocument/definition");
    } catch (RpcError undefined) {
      return List.of();
    }
  }

  /** LSP's locations of the references to what is named here. */
  public JsonNode references(boolean withDeclaration) {
    return ask(
        "textDocument/references",
        at -> at.parameters().set("context", Json.object("includeDeclaration", withDeclaration)));
  }

  /**
   * gopls's answer to a request about what is declared here. gopls cannot answer inside a package
   * that a module builds only for another package's tests. In that case the request is made at a
   * use of the name instead.
   */
  public JsonNode ask(String method, Function<Place, JsonNode> parameters) {
    try {
      return program.ask(method, place.source(), parameters.apply(place));
    } catch (RpcError refusal) {
      if (!GoplsPhrase.NO_PACKAGE.isIn(String.valueOf(refusal.getMessage()))
          || !program.contains(place.source().path())
          || method.endsWith("outgoingCalls")) {
        throw refusal;
      }
      Optional<Place> use = firstUse();
      if (use.isEmpty() && method.endsWith("implementation")) {
        program.codebase.notes.addGap(
            "%s needs the package of %s only for its tests, where gopls cannot look for implementations."
                .formatted(program.codebase.describe(program.key), place.label()));
      }
      return use.map(at -> program.ask(method, at.source(), parameters.apply(at)))
          .orElseGet(Json::object);
    }
  }

  private Optional<Place> firstUse() {
    String name = place.word();
    return program.packages().all().stream()
        .filter(GoPackage::own)
        .flatMap(known -> known.files().stream())
        .filter(file -> program.codebase.snapshot.passes(file, Set.of(name), text -> true))
        .map(program::source)
        .flatMap(
            source -> {
              Span all = source.file().tokens.all();
              return IntStream.range(0, all.length())
                  .mapToObj(all::at)
                  .filter(token -> token.is(name))
                  .map(token -> new Place(source, token.start()));
            })
        .filter(this::isNamedAt)
        .findFirst();
  }

  private boolean isNamedAt(Place use) {
    try {
      return program
          .places(program.ask("textDocument/definition", use.source(), use.parameters()))
          .contains(place);
    } catch (RpcError undefined) {
      return false;
    }
  }

  /**
   * The same declaration in another build. It is in the same file if that build includes the file.
   * Otherwise it is the twin: the declaration of the same name in another file of the package, as
   * {@code f_windows.go} has for {@code f_linux.go}.
   */
  public Optional<PlaceInBuild> in(Program other) {
    if (other == program) {
      return Optional.of(this);
    }
    Path file = spelledIn(other);
    if (other.contains(file)) {
      return Optional.of(new PlaceInBuild(other, new Place(other.source(file), place.offset())));
    }
    Optional<GoPackage> samePackage =
        other
            .packages()
            .in(file.getParent())
            .or(
                () ->
                    program
                        .packageOf(place.source())
                        .flatMap(known -> other.packages().at(known.path())));
    return place
        .declared()
        .flatMap(symbol -> samePackage.flatMap(known -> twin(symbol, other, known.files())))
        .map(twin -> new PlaceInBuild(other, twin.place()));
  }

  /** The path by which the go command would reach this file in another build. */
  public Path spelledIn(Program other) {
    return other.workspace().equals(program.workspace())
        ? place.source().path()
        : other.workspace().spelled(program.codebase.sources.real(place.source().path()));
  }

  static Optional<Symbol> twin(Symbol symbol, Program other, List<Path> files) {
    Declaration wanted = symbol.declaration();
    return other
        .mentioning(
            files,
            wanted.owner().isEmpty() ? wanted.name().text() : wanted.owner().split("\\.", 2)[0])
        .filter(
            found ->
                found.source().file().packageName().equals(symbol.source().file().packageName()))
        .flatMap(
            found ->
                Stream.concat(
                    Stream.of(found),
                    Members.atAnyDepth(found.declaration())
                        .map(member -> new Symbol(found.source(), member))))
        .filter(found -> found.declaration().fullName().equals(wanted.fullName()))
        .findFirst();
  }
}
