package dev.goplex.rename;

import static java.util.Objects.requireNonNullElse;

import dev.goplex.edits.Edit;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Sources;
import dev.goplex.symbols.Symbol;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The uses of a function's or a variable's name that the compiler reads but gopls does not. */
final class Directives {
  private Directives() {}

  /** Its name in {@code //export} and {@code //go:linkname} lines of its own file. */
  static Stream<Place> naming(Symbol symbol) {
    return Pattern.compile(
            "(?m)^//(?:export|go:linkname)[ \\t]+("
                + Pattern.quote(symbol.place().word())
                + ")(?=\\s|$)")
        .matcher(symbol.source().text())
        .results()
        .map(found -> new Place(symbol.source(), found.start(1)));
  }

  /** The changes to the assembly files beside these symbols, which write {@code ·Name}. */
  static List<Edit.Change> changesOfAssembly(
      Codebase codebase, List<Symbol> symbols, String newName) {
    Sources sources = codebase.sources;
    Map<Path, Edit.Change> changes = new TreeMap<>();
    for (Symbol symbol : symbols) {
      Pattern use =
          Pattern.compile(
              "(?<![\\p{L}\\p{N}_])·"
                  + Pattern.quote(symbol.place().word())
                  + "(?![\\p{L}\\p{N}_])");
      Path folder = symbol.source().folder();
      for (String name : requireNonNullElse(folder.toFile().list(), new String[0])) {
        Path file = folder.resolve(name);
        if (name.endsWith(".s")
            && codebase.snapshot.passes(file, text -> use.matcher(text).find())) {
          Source source = sources.get(file);
          changes.put(
              file, sources.change(source, use.matcher(source.text()).replaceAll("·" + newName)));
        }
      }
    }
    return List.copyOf(changes.values());
  }
}
