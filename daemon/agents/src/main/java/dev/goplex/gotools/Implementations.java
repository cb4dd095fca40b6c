package dev.goplex.gotools;

import dev.goplex.loop.Failure;
import dev.goplex.session.GoPackage;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.RelevanceFilter;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.Types;
import dev.goplex.syntax.Declaration;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code go_implementations}. */
final class Implementations {
  static final GoTool TOOL =
      new GoTool(
          "go_implementations",
          "List the types that implement a Go interface or method, or the interfaces that a type satisfies.",
          GoTool.Kind.CACHED,
          Implementations::run,
          Parameter.SYMBOL,
          Parameter.CONTEXT);

  private Implementations() {}

  private static void run(Call call) {
    Symbol symbol = call.symbol("symbol");
    boolean type = symbol.is(Declaration.Kind.TYPE);
    if (!type
        && !symbol.is(Declaration.Kind.METHOD)
        && !symbol.is(Declaration.Kind.INTERFACE_METHOD)) {
      throw new Failure(call.describe(symbol.place()) + " is neither a type nor a method");
    }
    List<Place> found = inEveryBuild(call, symbol);
    boolean isInterface =
        type
            ? call.types.underlying(Types.Instance.of(symbol)).type().span().at(0).is("interface")
            : symbol.is(Declaration.Kind.INTERFACE_METHOD);
    String relation = isInterface ? "is implemented by" : type ? "satisfies" : "implements";
    call.report.add(
        call.describe(symbol.place())
            + " "
            + relation
            + (found.isEmpty() ? (isInterface ? " nothing" : " no interface") : ":"));
    found.forEach(place -> call.report.add("  " + call.describe(place)));
  }

  private static List<Place> inEveryBuild(Call call, Symbol symbol) {
    boolean builtin = symbol.source().file().packageName().equals("builtin");
    PlaceInBuild origin =
        builtin ? new PlaceInBuild(call.program, symbol.place()) : call.site(symbol);
    Set<String> names = new HashSet<>(Set.of(symbol.declaration().name().text()));
    if (symbol.is(Declaration.Kind.TYPE)) {
      call.types
          .members(Types.Instance.of(symbol))
          .forEach(
              (name, members) -> {
                if (members.get(0).symbol().declaration().isCallable()) {
                  names.add(name);
                }
              });
    }
    return AffectedBuilds.programs(
            origin, new RelevanceFilter(names, RelevanceFilter.Range.MODULES, false))
        .stream()
        .flatMap(
            program ->
                (builtin
                        ? anyUse(program, symbol)
                        : origin.in(program).or(() -> inUnimportedPackage(origin, program)))
                    .stream())
        .flatMap(
            site -> site.program().withoutDropped(site.ask("textDocument/implementation")).stream())
        .map(call.program.codebase.sources::canonical)
        .distinct()
        .sorted(call.program.order())
        .toList();
  }

  /**
   * Loads the declaration's file beside a build that does not import its package. A module's types
   * can implement an interface without importing the interface's package.
   */
  private static Optional<PlaceInBuild> inUnimportedPackage(PlaceInBuild origin, Program program) {
    Path file = origin.spelledIn(program);
    Optional<String> path =
        origin.program().packageOf(origin.place().source()).map(GoPackage::path);
    if (!program.extraFiles.isEmpty()
        || path.isEmpty()
        || program.lookUp(path.get()).stream().noneMatch(known -> known.files().contains(file))) {
      return Optional.empty();
    }
    return origin.in(program.codebase.programWith(program.key, List.of(file)));
  }

  /**
   * A place in this build that uses a builtin type such as {@code error}. gopls has no package for
   * the file that documents the builtins, so it must be asked at a use.
   */
  private static Optional<PlaceInBuild> anyUse(Program program, Symbol builtin) {
    String name = builtin.declaration().name().text();
    return program.packages().all().stream()
        .sorted(Comparator.comparing(known -> !known.own()))
        .flatMap(known -> known.files().stream())
        .map(program::source)
        .flatMap(
            source ->
                source.file().declarations().stream()
                    .filter(
                        declaration ->
                            declaration.type().last().is(name)
                                || declaration.type().at(declaration.type().length() - 2).is(name))
                    .map(
                        declaration ->
                            new Place(
                                source,
                                source.text().lastIndexOf(name, declaration.type().end() - 1))))
        .findFirst()
        .map(place -> new PlaceInBuild(program, place));
  }
}
