package dev.goplex.gotools;

import dev.goplex.symbols.Symbol;

/** {@code go_definition}. */
final class Definition {
  static final GoTool TOOL =
      new GoTool(
          "go_definition",
          "Show where a Go symbol is declared, with its doc and source.",
          GoTool.Kind.CACHED,
          Definition::run,
          Parameter.SYMBOL,
          Parameter.CONTEXT);

  private Definition() {}

  private static void run(Call call) {
    Symbol symbol = call.symbol("symbol");
    String constraint = symbol.source().file().constraint();
    String doc = symbol.declaration().doc();
    call.report.add(
        call.describe(symbol.place()) + (constraint.isEmpty() ? "" : "  " + constraint));
    call.report.addSource((doc.isEmpty() ? "" : doc + "\n") + symbol.declaration().source());
  }
}
