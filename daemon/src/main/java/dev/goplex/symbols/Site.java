package dev.goplex.symbols;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoPackage;
import dev.goplex.syntax.Declaration;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A place, with a build in which gopls can be asked about it. */
public record Site(Program program, Place place) {
  /** The places that gopls gives for a request about this one. */
  public List<Place> ask(String method) {
    return program.places(program.ask(method, place.source(), place.parameters()));
  }

  /** LSP's locations of the references to what is named here. */
  public JsonNode references(boolean withDeclaration) {
    return program.ask(
        "textDocument/references",
        place.source(),
        place.parameters().set("context", Json.object("includeDeclaration", withDeclaration)));
  }

  /**
   * The same declaration in another build: in the same file if the build has that, and else its
   * twin in the same package, as {@code f_windows.go} has for {@code f_linux.go}.
   */
  public Optional<Site> in(Program other) {
    if (other == program) {
      return Optional.of(this);
    }
    Path file = spelledIn(other);
    if (other.contains(file)) {
      return Optional.of(new Site(other, new Place(other.source(file), place.offset())));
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
        .map(twin -> new Site(other, twin.place()));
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
        .mentioning(files, wanted.owner().isEmpty() ? wanted.name().text() : wanted.owner())
        .filter(
            found ->
                found.source().file().packageName().equals(symbol.source().file().packageName()))
        .flatMap(found -> Stream.concat(Stream.of(found), found.members()))
        .filter(found -> found.declaration().fullName().equals(wanted.fullName()))
        .findFirst();
  }
}
