package dev.goplex.gotools;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Sources;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Span;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** {@code go_call_tree}. */
final class CallTree {
  static final GoTool TOOL =
      new GoTool(
          "go_call_tree",
          "Show a Go function's callers or callees as a tree, with call sites.",
          GoTool.Kind.CACHED,
          call -> new CallTree(call).run(),
          Parameter.SYMBOL,
          Parameter.text("direction", "in for callers (default), out for callees", "in", "out")
              .optional(),
          Parameter.number("depth", "default 2", 1, 20),
          Parameter.TESTS,
          Parameter.CONTEXT);

  private static final int FUNCTION = 12;

  /**
   * The calls between a function and one of its callers or callees.
   *
   * @param function the caller or callee
   * @param other the same function, with a build that has these calls
   * @param sites the call sites, in source order
   */
  private record Edge(Place function, PlaceInBuild other, SortedSet<Place> sites) {}

  private record TestSearch(Place function, int levels) {}

  private final Map<TestSearch, Boolean> leadsToTest = new HashMap<>();
  private final Call call;

  private final boolean incoming;
  private final Set<Place> path = new HashSet<>();

  /** How many levels have been shown below each function. */
  private final Map<Place, Integer> shown = new HashMap<>();

  private CallTree(Call call) {
    this.call = call;

    incoming = !call.text("direction").equals("out");
  }

  private void run() {
    Symbol root = call.symbol("symbol");
    if (!root.declaration().isCallable()) {
      throw new Failure(call.describe(root.place()) + " is neither a function nor a method");
    }
    PlaceInBuild site = call.site(root);
    call.report.add(call.describe(root.place()));
    if (!expand(site, call.number("depth", 2), "  ", call.program.isOwn(root.source()))) {
      String scope =
          Map.of("only", " in tests", "exclude", " outside tests")
              .getOrDefault(call.text("tests"), "");
      call.report.add("  (no " + (incoming ? "callers" : "calls") + scope + ")");
    }
  }

  /** Shows the levels below a function; false if there are none. */
  private boolean expand(PlaceInBuild site, int levels, String indent, boolean ownOnly) {
    Place function = call.program.codebase.sources.canonical(site.place());
    shown.put(function, levels);
    path.add(function);
    List<Edge> edges = edges(site).stream().filter(edge -> isWanted(edge, levels)).toList();
    for (Edge edge : edges) {
      boolean cycle = path.contains(edge.function);
      boolean repeat = shown.getOrDefault(edge.function, -1) >= levels - 1;
      String mark = cycle ? "  (cycle)" : repeat ? "  (repeat)" : "";
      call.report.add(indent + edge.function.label() + "  " + sites(edge) + mark);
      shown.putIfAbsent(edge.function, 0);
      // If the root function is in the workspace, callees outside the workspace are not expanded.
      boolean inside = incoming || !ownOnly || call.program.isOwn(edge.function.source());
      if (mark.isEmpty() && levels > 1 && inside && isCallable(edge) && !call.report.isFull()) {
        expand(edge.other, levels - 1, indent + "  ", ownOnly);
      }
    }
    path.remove(function);
    return !edges.isEmpty();
  }

  /**
   * Whether to show an edge. With {@code tests=only}, a caller outside the tests is shown too if a
   * test reaches it within the remaining levels.
   */
  private boolean isWanted(Edge edge, int levels) {
    if (call.passesTestsFilter(edge.function.source())) {
      return true;
    }
    if (!call.text("tests").equals("only") || levels == 1 || !incoming || !isCallable(edge)) {
      return false;
    }
    TestSearch search = new TestSearch(edge.function, levels);
    if (!leadsToTest.containsKey(search)) {
      leadsToTest.put(
          search, edges(edge.other).stream().anyMatch(next -> isWanted(next, levels - 1)));
    }
    return leadsToTest.getOrDefault(search, false);
  }

  private static boolean isCallable(Edge edge) {
    return edge.function.declared().filter(symbol -> symbol.declaration().isCallable()).isPresent();
  }

  private String sites(Edge edge) {
    return edge.sites.stream().map(call.program::where).distinct().collect(joining(", "));
  }

  private List<Edge> edges(PlaceInBuild function) {
    if (!incoming
        && function
            .place()
            .declared()
            .filter(symbol -> symbol.is(Declaration.Kind.INTERFACE_METHOD))
            .isPresent()) {
      return List.of();
    }
    Map<Place, Edge> edges = new HashMap<>();
    (incoming ? AffectedBuilds.sites(function) : List.of(function))
        .forEach(site -> addEdges(site, edges));
    if (!incoming) {
      addCallsOfValues(function, edges);
    }
    return edges.values().stream()
        .sorted(
            Comparator.<Edge, Place>comparing(edge -> edge.sites.first(), call.program.order())
                .thenComparing(Edge::function, call.program.order()))
        .toList();
  }

  private void addEdges(PlaceInBuild function, Map<Place, Edge> edges) {
    Program program = function.program();
    String method = incoming ? "callHierarchy/incomingCalls" : "callHierarchy/outgoingCalls";
    for (JsonNode found : function.ask(method, at -> Json.object("item", item(at)))) {
      JsonNode other = found.path(incoming ? "from" : "to");
      for (JsonNode from : found.path("fromRanges")) {
        Optional<Place> site =
            program.place(
                incoming ? other.path("uri") : function.place().source().identifier().path("uri"),
                from.path("start"));
        // A call in a function literal counts for the declaration that holds the literal.
        Optional<Place> end =
            incoming
                ? site.flatMap(Place::enclosing).map(Symbol::place)
                : program.place(other.path("uri"), other.at("/selectionRange/start"));
        if (site.isPresent() && end.isPresent()) {
          addEdge(program, end.get(), site.get(), edges);
        }
      }
    }
  }

  /** gopls leaves out the calls of fields and of variables that hold a function. */
  private void addCallsOfValues(PlaceInBuild function, Map<Place, Edge> edges) {
    Set<Place> known =
        edges.values().stream().flatMap(edge -> edge.sites.stream()).collect(toSet());
    Program program = function.program();
    Span body =
        function.place().declared().map(symbol -> symbol.declaration().whole()).orElse(null);
    for (int i = 0; body != null && i < body.length(); i++) {
      Place site = new Place(function.place().source(), body.at(i).start());
      if (body.at(i).isWord()
          && body.at(i + 1).is("(")
          && !known.contains(program.codebase.sources.canonical(site))) {
        new PlaceInBuild(program, site)
            .definitions().stream()
                .flatMap(place -> place.declared().stream())
                .filter(
                    symbol ->
                        symbol.is(Declaration.Kind.FIELD) || symbol.is(Declaration.Kind.VARIABLE))
                .forEach(symbol -> addEdge(program, symbol.place(), site, edges));
      }
    }
  }

  private void addEdge(Program program, Place other, Place site, Map<Place, Edge> edges) {
    Sources sources = program.codebase.sources;
    edges
        .computeIfAbsent(
            sources.canonical(other),
            first ->
                new Edge(
                    first, new PlaceInBuild(program, other), new TreeSet<>(call.program.order())))
        .sites
        .add(sources.canonical(site));
  }

  private static ObjectNode item(Place place) {
    ObjectNode range = place.source().lines().range(place.offset(), place.offset());
    return place
        .source()
        .identifier()
        .put("name", "")
        .put("kind", FUNCTION)
        .setAll(Json.object("range", range, "selectionRange", range));
  }
}
