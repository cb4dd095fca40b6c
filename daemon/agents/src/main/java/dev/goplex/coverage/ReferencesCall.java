package dev.goplex.coverage;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import dev.goplex.modules.Modules;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** {@code go_symbol_references}, over every module and build that can use the symbol. */
final class ReferencesCall {
  private record Line(Path realFile, int number) {}

  private final GoplsCall call;
  private final Codebase codebase;
  private final Map<Path, Boolean> dependencies = new HashMap<>();

  ReferencesCall(GoplsCall call) {
    this.call = call;
    codebase = call.codebase;
  }

  ToolAnswer answer() {
    NamedSymbol named = NamedSymbol.of(call);
    PlaceInBuild declaration = named.declaration();
    ToolAnswer first = named.references();
    if (declaration == null) {
      return requireNonNull(first);
    }
    List<PlaceInBuild> sites = AffectedBuilds.sites(declaration);
    boolean askAll = first == null || !declaration.program().extraFiles.isEmpty();
    if (sites.size() == 1 && !askAll) {
      return requireNonNull(first);
    }
    List<ReferencesText.Entry> known =
        first == null
            ? List.of(ReferencesText.Entry.at(declaration.place()))
            : ReferencesText.parse(first.text()).toList();
    Map<Line, List<ReferencesText.Entry>> byLine = byLine(known.stream());
    for (PlaceInBuild site : sites.subList(askAll ? 0 : 1, sites.size())) {
      // A line may hold several references, and each build that has it reports them all.
      byLine(referencesIn(site))
          .forEach(
              (line, entries) ->
                  byLine.merge(line, entries, (old, now) -> now.size() > old.size() ? now : old));
    }
    List<ReferencesText.Entry> all =
        byLine.values().stream().flatMap(List::stream).collect(toCollection(ArrayList::new));
    if (first != null && all.size() == known.size()) {
      return first;
    }
    all.subList(1, all.size())
        .sort(
            Comparator.<ReferencesText.Entry, String>comparing(entry -> FileUris.of(entry.file()))
                .thenComparingInt(ReferencesText.Entry::line));
    return ToolAnswer.of(ReferencesText.join(all));
  }

  private Stream<ReferencesText.Entry> referencesIn(PlaceInBuild site) {
    try {
      return site.program().places(site.references(true)).stream()
          .filter(
              place -> !dependencies.computeIfAbsent(place.source().path(), Modules::isDependency))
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
