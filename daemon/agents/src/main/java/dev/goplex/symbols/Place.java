package dev.goplex.symbols;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.syntax.Tokens;
import dev.goplex.text.Lines;
import java.util.Optional;

/** An offset in a file. */
public record Place(Source source, int offset) {
  public int line() {
    return source.lines().lineOf(offset) + 1;
  }

  /** In bytes from 1, as compilers count. */
  public int column() {
    int start = source.lines().start(line() - 1);
    return source.text().substring(start, offset).getBytes(UTF_8).length + 1;
  }

  /** The text of its line, without the line's end. */
  public String lineText() {
    Lines lines = source.lines();
    int line = lines.lineOf(offset);
    return source.text().substring(lines.start(line), lines.end(line));
  }

  public ObjectNode parameters() {
    return source.at(offset);
  }

  /** What is declared here, at the top of the file or as a member of a type that is. */
  public Optional<Symbol> declared() {
    return source.file().namedAt(offset).map(declaration -> new Symbol(source, declaration));
  }

  /** The top-level declaration that it lies in. */
  public Optional<Symbol> enclosing() {
    return source.file().around(offset).map(declaration -> new Symbol(source, declaration));
  }

  /** The name that is declared here, with its package, even if it is local to a function. */
  public String label() {
    return declared()
        .map(Symbol::label)
        .orElseGet(() -> source.file().packageName() + "." + word());
  }

  /** Whether a token starts here, so that it is in no comment and no string. */
  public boolean isInCode() {
    Tokens tokens = source.file().tokens;
    return tokens.get(tokens.indexAt(offset)).start() == offset;
  }

  /** The token that starts here. */
  public String word() {
    Tokens tokens = source.file().tokens;
    return tokens.get(tokens.indexAt(offset)).text();
  }
}
