package dev.goplex.coverage;

import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.SymbolModuleChooser;
import dev.goplex.syntax.GoFile;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The symbol that a call of one of gopls's tools names. gopls resolves the name if it can;
 * otherwise the name is resolved as for goplex's own tools.
 *
 * @param declaration null if there is none, or no other file can use it
 * @param references gopls's answer for the name; null if only goplex could resolve the name
 */
record NamedSymbol(@Nullable PlaceInBuild declaration, @Nullable ToolAnswer references) {
  static NamedSymbol of(GoplsCall call) {
    String symbol = call.text("symbol");
    if (call.route.paths().isEmpty()) {
      return new NamedSymbol(SymbolModuleChooser.siteOf(call.codebase, symbol, null), null);
    }
    LocatedFile named = call.locateNamedFile();
    ToolAnswer references =
        call.askAbout(named, "go_symbol_references", Json.object("symbol", symbol));
    if (!references.isError() || !LocatedFile.isGoFile(named.file())) {
      return new NamedSymbol(
          declaration(call.codebase, named, symbol, references).orElse(null), references);
    }
    try {
      return new NamedSymbol(SymbolModuleChooser.siteOf(call.codebase, symbol, named.file()), null);
    } catch (EngineLost lost) {
      throw lost;
    } catch (Failure unknown) {
      String reason = String.valueOf(unknown.getMessage());
      // If goplex cannot resolve the name either, gopls's own error is kept.
      if (reason.startsWith("no symbol") || reason.contains("is no symbol")) {
        return new NamedSymbol(null, references);
      }
      throw unknown;
    }
  }

  /**
   * The declaration of a symbol, from gopls's list of its references. Empty if there is no list, or
   * if the symbol is an import, which no other file can use.
   */
  private static Optional<PlaceInBuild> declaration(
      Codebase codebase, LocatedFile named, String symbol, ToolAnswer references) {
    String name = symbol.substring(symbol.lastIndexOf('.') + 1).strip();
    Optional<ReferencesText.Entry> first =
        references.isError()
            ? Optional.empty()
            : ReferencesText.parse(references.text()).findFirst();
    return first
        .filter(entry -> LocatedFile.isGoFile(entry.file()))
        .flatMap(entry -> nameOnLine(codebase.sources.get(entry.file()), entry.line(), name))
        .map(place -> new PlaceInBuild(programFor(codebase, named), place));
  }

  private static Program programFor(Codebase codebase, LocatedFile named) {
    return codebase.sessions.isLoaded(named.key(), named.file())
        ? codebase.program(named.key())
        : codebase.programWith(named.key(), List.of(named.file()));
  }

  private static Optional<Place> nameOnLine(Source source, int line, String name) {
    GoFile file = source.file();
    int start = file.lines.offset(Json.object("line", line, "character", 0));
    int end = file.lines.offset(Json.object("line", line, "character", Integer.MAX_VALUE));
    return IntStream.range(file.tokens.indexAt(start), file.tokens.indexAt(end))
        .mapToObj(file.tokens::get)
        .filter(token -> token.is(name) && file.around(token.start()).isPresent())
        .map(token -> new Place(source, token.start()))
        .min(Comparator.comparing(place -> place.declared().isEmpty()));
  }
}
