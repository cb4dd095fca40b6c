package dev.goplex.gotools;

import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Span;
import java.util.List;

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
    call.report.add(call.describe(symbol) + (constraint.isEmpty() ? "" : "  " + constraint));
    call.report.addSource(
        (doc.isEmpty() ? "" : doc + "\n")
            + symbol.declaration().source()
            + repeated(symbol.declaration()));
  }

  /**
   * A constant with no value of its own repeats the last expression above it in its group. This
   * returns a comment that shows that expression and the value of iota; else an empty string.
   */
  private static String repeated(Declaration constant) {
    if (constant.kind() != Declaration.Kind.CONSTANT || !constant.isGrouped()) {
      return "";
    }
    List<Span> group = constant.statement().inside(1).split(";");
    int iota = group.indexOf(constant.whole());
    int valued = iota;
    while (valued >= 0 && group.get(valued).find("=") == group.get(valued).length()) {
      valued--;
    }
    return valued < 0 || valued == iota
        ? ""
        : "\n// It repeats \"" + group.get(valued).line() + "\", with iota = " + iota + ".";
  }
}
