package dev.goplex.coverage;

import dev.goplex.rpc.Json;
import dev.goplex.session.ToolAnswer;
import dev.goplex.session.UnreadableAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.SymbolFinder;
import dev.goplex.symbols.SymbolModuleChooser;
import dev.goplex.symbols.Types;
import dev.goplex.syntax.GoFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the symbol that a call of one of gopls's tools names. The scope of the call's file comes
 * first, as for gopls; beyond it, the name is resolved as for goplex's own tools.
 */
final class NamedSymbol {
  private static final Pattern FIRST_REFERENCE =
      Pattern.compile(
          "(?d)The object has .*\nReference 1\nLocated in the file: (.*)\nThe reference is located on line (\\d+),");

  private NamedSymbol() {}

  /**
   * Empty if there is none, or if it is an import, which no other file can use. gopls then answers
   * alone.
   */
  static Optional<PlaceInBuild> declarationIn(GoplsCall call) {
    Codebase codebase = call.codebase;
    String symbol = call.text("symbol");
    if (call.route.paths().isEmpty()) {
      return Optional.of(SymbolModuleChooser.siteOf(codebase, symbol, null));
    }
    LocatedFile named = call.locateNamedFile();
    if (!LocatedFile.isGoFile(named.file())) {
      return Optional.empty();
    }
    Program program =
        codebase.sessions.isLoaded(named.key(), named.file())
            ? codebase.program(named.key())
            : codebase.programWith(named.key(), List.of(named.file()));
    Optional<Symbol> inScope =
        program.extraFiles.isEmpty()
            ? new SymbolFinder(program, new Types(program), program.source(named.file()))
                .inFileScope(symbol)
            : Optional.empty();
    if (inScope.isPresent()) {
      return Optional.of(new PlaceInBuild(program, inScope.get().place()));
    }
    // Only gopls knows the type of a variable that is declared without one.
    ToolAnswer references =
        call.askAbout(named, "go_symbol_references", Json.object("symbol", symbol));
    if (!references.isError()) {
      return firstOf(references.text(), program, symbol)
          .map(place -> new PlaceInBuild(program, place));
    }
    try {
      return Optional.of(SymbolModuleChooser.siteOf(codebase, symbol, named.file()));
    } catch (SymbolFinder.NoSuchSymbol unknownToBoth) {
      return Optional.empty();
    }
  }

  /** The declaration, which gopls lists first. */
  private static Optional<Place> firstOf(String references, Program program, String symbol) {
    Matcher first = FIRST_REFERENCE.matcher(references);
    if (!first.lookingAt()) {
      throw new UnreadableAnswer("go_symbol_references", references);
    }
    Source source = program.source(Path.of(first.group(1)));
    int line =
        Integer.parseInt(first.group(2))
            - program.codebase.sessions.firstLineOfReferences(program.key);
    String name = symbol.substring(symbol.lastIndexOf('.') + 1).strip();
    GoFile file = source.file();
    int start = source.lines().offset(Json.object("line", line, "character", 0));
    int end = source.lines().offset(Json.object("line", line, "character", Integer.MAX_VALUE));
    return IntStream.range(file.tokens.indexAt(start), file.tokens.indexAt(end))
        .mapToObj(file.tokens::get)
        .filter(token -> token.is(name) && file.around(token.start()).isPresent())
        .map(token -> new Place(source, token.start()))
        .min(Comparator.comparing(place -> place.declared().isEmpty()));
  }
}
