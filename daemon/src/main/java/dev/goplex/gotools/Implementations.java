package dev.goplex.gotools;

import dev.goplex.loop.Failure;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Symbol;
import dev.goplex.symbols.Types;
import dev.goplex.syntax.Declaration;
import java.util.Comparator;
import java.util.List;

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
    Place asked =
        symbol.source().file().packageName().equals("builtin")
            ? anyUse(call, symbol)
            : symbol.place();
    List<Place> found =
        call.program.places(
            call.program.ask("textDocument/implementation", asked.source(), asked.parameters()));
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

  /**
   * gopls knows no package for the file that documents {@code error}, so it is asked where that is
   * used.
   */
  private static Place anyUse(Call call, Symbol builtin) {
    String name = builtin.declaration().name().text();
    return call.program.packages().all().stream()
        .sorted(Comparator.comparing(known -> !known.own()))
        .flatMap(known -> known.files().stream())
        .map(call.program::source)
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
                                source
                                    .file()
                                    .text
                                    .lastIndexOf(name, declaration.type().end() - 1))))
        .findFirst()
        .orElseThrow(() -> new Failure("the workspace does not use " + name));
  }
}
