package dev.goplex.symbols;

import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import java.util.stream.Stream;

/** A declaration and its file. */
public record Symbol(Source source, Declaration declaration) {
  public Place place() {
    return new Place(source, declaration.name().start());
  }

  /** {@code pkg.Name}, or {@code pkg.Type.Name}. */
  public String label() {
    String owner = source.file().packageName();
    return (owner.equals("builtin") ? "" : owner + ".") + declaration.fullName();
  }

  /** Whether it is declared inside a function , so that only its place names it. */
  public boolean isLocal() {
    return place().declared().isEmpty();
  }

  public boolean is(Declaration.Kind kind) {
    return declaration.kind() == kind;
  }

  /** The fields or methods that are written in its type, if that is a struct or an interface. */
  public Stream<Symbol> members() {
    return Members.of(declaration.fullName(), declaration.type()).stream()
        .map(member -> new Symbol(source, member));
  }
}
