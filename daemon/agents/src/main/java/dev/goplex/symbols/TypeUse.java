package dev.goplex.symbols;

import dev.goplex.syntax.Span;
import java.util.Map;
import java.util.Optional;

/**
 * A type as it is written in a file, with the arguments of the generic type that it is written in.
 */
public record TypeUse(Source source, Span span, Map<String, TypeUse> arguments) {
  /** Another type that is written in the same declaration. */
  public TypeUse part(Span other) {
    return new TypeUse(source, other, arguments);
  }

  /** Its text, with each type parameter replaced by its argument. */
  public String text() {
    return span.line(i -> argumentAt(i).map(TypeUse::text).orElse(span.at(i).text()));
  }

  /** The type argument for the token at an index of the span, if that token is a type parameter. */
  public Optional<TypeUse> argumentAt(int index) {
    return span.at(index - 1).is(".")
        ? Optional.empty()
        : Optional.ofNullable(arguments.get(span.at(index).text()));
  }
}
