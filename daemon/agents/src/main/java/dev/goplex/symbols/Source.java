package dev.goplex.symbols;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A Go file and where it is. */
public record Source(Path path, GoFile file) {
  /** The parameters of an LSP request about an offset. */
  public ObjectNode at(int offset) {
    return Json.object("textDocument", identifier(), "position", file.lines.position(offset));
  }

  public ObjectNode identifier() {
    return Json.object("uri", FileUris.of(path));
  }

  public Path folder() {
    return requireNonNull(path.getParent());
  }

  public boolean isTest() {
    return TestFirst.isTest(path);
  }

  public Stream<Symbol> symbols() {
    return file.declarations().stream().map(declaration -> new Symbol(this, declaration));
  }
}
