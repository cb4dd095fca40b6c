package dev.goplex.coverage;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Reach;
import dev.goplex.symbols.Site;
import dev.goplex.symbols.Source;
import dev.goplex.syntax.GoFile;
import dev.goplex.text.Positions;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code go_symbol_references}, over every module and build that can use the symbol. */
final class ReferencesCall {
  private record Line(Path realFile, int number) {}

  private final GoplsCall call;
  private final Codebase codebase;

  ReferencesCall(GoplsCall call) {
    this.call = call;
    codebase = call.codebase;
  }

  ToolAnswer answer() {
    GoplsCall.Located named = call.locateNamedFile();
    ToolAnswer first = call.askAbout(named);
    Optional<Site> declaration = declaration(codebase, named, call.text("symbol"), first);
    if (declaration.isEmpty()) {
      return first;
    }
    List<Site> sites = Reach.sites(declaration.get());
    boolean outside = !declaration.get().program().extraFiles.isEmpty();
    if (sites.size() == 1 && !outside) {
      return first;
    }
    List<ReferencesText.Entry> known = ReferencesText.parse(first.text()).toList();
    Map<Line, List<ReferencesText.Entry>> byLine = byLine(known.stream());
    for (Site site : sites.subList(outside ? 0 : 1, sites.size())) {
      // A line may hold several references, and each build that has it reports them all.
      byLine(referencesIn(site))
          .forEach(
              (line, entries) ->
                  byLine.merge(line, entries, (old, now) -> now.size() > old.size() ? now : old));
    }
    List<ReferencesText.Entry> all =
        byLine.values().stream().flatMap(List::stream).collect(toCollection(ArrayList::new));
    if (all.size() == known.size()) {
      return first;
    }
    all.subList(1, all.size())
        .sort(
            Comparator.<ReferencesText.Entry, String>comparing(entry -> FileUris.of(entry.file()))
                .thenComparingInt(ReferencesText.Entry::line));
    return ToolAnswer.of(ReferencesText.join(all));
  }

  /**
   * The declaration of a symbol, from gopls's list of its references. Empty if there is no list, or
   * if the symbol is an import, which no other file can use.
   */
  static Optional<Site> declaration(
      Codebase codebase, GoplsCall.Located named, String symbol, ToolAnswer references) {
    String name = symbol.substring(symbol.lastIndexOf('.') + 1).strip();
    Optional<ReferencesText.Entry> first =
        references.isError()
            ? Optional.empty()
            : ReferencesText.parse(references.text()).findFirst();
    return first
        .filter(entry -> GoplsCall.isGoFile(entry.file()))
        .flatMap(entry -> nameOnLine(codebase.sources.get(entry.file()), entry.line(), name))
        .map(place -> new Site(programFor(codebase, named), place));
  }

  private static Program programFor(Codebase codebase, GoplsCall.Located named) {
    return codebase.sessions.isLoaded(named.key(), named.file())
        ? codebase.program(named.key())
        : codebase.programWith(named.key(), List.of(named.file()));
  }

  private static Optional<Place> nameOnLine(Source source, int line, String name) {
    GoFile file = source.file();
    int start = Positions.offset(file.text, Json.object("line", line, "character", 0));
    int end =
        Positions.offset(file.text, Json.object("line", line, "character", Integer.MAX_VALUE));
    return IntStream.range(file.tokens.indexAt(start), file.tokens.indexAt(end))
        .mapToObj(file.tokens::get)
        .filter(token -> token.is(name) && file.around(token.start()).isPresent())
        .map(token -> new Place(source, token.start()))
        .min(Comparator.comparing(place -> place.declared().isEmpty()));
  }

  private Stream<ReferencesText.Entry> referencesIn(Site site) {
    try {
      return site.program().places(site.references(true)).stream()
          .filter(place -> !Modules.isDependency(place.source().path()))
          .map(codebase.sources::canonical)
          .map(ReferencesText.Entry::at);
    } catch (RpcError refusal) {
      codebase.notes.addGap(
          "gopls gave no references for "
              + codebase.describe(site.program().key)
              + ": "
              + refusal.getMessage());
      return Stream.of();
    }
  }

  private Map<Line, List<ReferencesText.Entry>> byLine(Stream<ReferencesText.Entry> entries) {
    return entries.collect(
        groupingBy(
            entry -> new Line(codebase.sources.real(entry.file()), entry.line()),
            LinkedHashMap::new,
            toList()));
  }
}
