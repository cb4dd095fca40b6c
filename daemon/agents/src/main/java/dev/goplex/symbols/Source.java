package dev.goplex.symbols;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import dev.goplex.text.Lines;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Go file and where it is. It is parsed when more than its lines is needed. */
public final class Source {
  private final Path path;
  private final String text;
  private @Nullable GoFile file;
  private @Nullable Lines lines;

  public Source(Path path, String text) {
    this.path = path;
    this.text = text;
  }

  public Path path() {
    return path;
  }

  public String text() {
    return text;
  }

  public GoFile file() {
    if (file == null) {
      file = new GoFile(text);
    }
    return file;
  }

  public Lines lines() {
    if (lines == null) {
      lines = new Lines(text);
    }
    return lines;
  }

  /** The parameters of an LSP request about an offset. */
  public ObjectNode at(int offset) {
    return Json.object("textDocument", identifier(), "position", lines().position(offset));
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
    return file().declarations().stream().map(declaration -> new Symbol(this, declaration));
  }
}
