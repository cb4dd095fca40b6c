package dev.goplex.symbols;

import dev.goplex.loop.Internal;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.FileUris;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The one query for references. */
@Internal
public final class Uses {
  private Uses() {}

  /**
   * The uses of a declaration in every module and build that can have one, by file and offset.
   *
   * @param withDeclarations whether it comes first, and its twins count as uses
   * @throws RpcError if gopls refuses in the declaration's own build
   */
  public static List<Place> of(PlaceInBuild declaration, boolean withDeclarations) {
    Codebase codebase = declaration.program().codebase;
    Set<Place> found = new HashSet<>();
    for (PlaceInBuild site : AffectedBuilds.sites(declaration)) {
      boolean own = site.equals(declaration);
      try {
        site.program().places(site.references(withDeclarations)).stream()
            .filter(place -> own || !codebase.sources.isDependency(place.source()))
            .forEach(place -> found.add(codebase.sources.canonical(place)));
      } catch (RpcError refusal) {
        if (own) {
          throw refusal;
        }
        codebase.notes.addGap(
            "gopls gave no references for "
                + codebase.describe(site.program().key)
                + ": "
                + refusal.getMessage());
      }
    }
    Place declared = codebase.sources.canonical(declaration.place());
    Map<Source, String> uris = new HashMap<>();
    return found.stream()
        .sorted(
            Comparator.<Place, Boolean>comparing(place -> !place.equals(declared))
                .thenComparing(
                    place ->
                        uris.computeIfAbsent(place.source(), source -> FileUris.of(source.path())))
                .thenComparingInt(Place::offset))
        .toList();
  }
}
