package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** Edits a JSON list, and leaves the text of its other elements as it is. */
final class Brackets {
  private final String text;
  private final Syntax syntax;
  private final int open;
  private final int close;
  private final List<Spans.Member> elements = new ArrayList<>();

  /** There must be a list at the path. */
  Brackets(String text, Syntax syntax, List<String> path) {
    this.text = text;
    this.syntax = syntax;
    Spans spans = new Spans(text, syntax);
    int at = spans.skip(0);
    for (String name : path) {
      at =
          spans.members(at).stream()
              .filter(member -> member.key().equals(List.of(name)))
              .reduce((first, later) -> later)
              .orElseThrow()
              .valueStart();
    }
    open = at;
    for (at = spans.skip(open + 1); text.charAt(at) != ']'; ) {
      Spans.Member element = new Spans.Member(List.of(), at, at, spans.endOfValue(at));
      elements.add(element);
      at = spans.skip(Math.max(element.end(), spans.commaAfter(element) + 1));
    }
    close = at;
  }

  String append(JsonNode element) {
    String lineBreak = Lines.lineBreak(text);
    String value = syntax.value(element);
    if (elements.isEmpty()) {
      String outer = lineBreak + Lines.indent(text, open);
      return Lines.splice(
          text,
          open + 1,
          open + 1,
          outer + Lines.indentStep(text) + value + (close == open + 1 ? outer : ""));
    }
    Spans.Member last = elements.get(elements.size() - 1);
    String gap =
        Lines.isFirstOnLine(text, last.start())
            ? lineBreak + Lines.indent(text, last.start())
            : " ";
    return Lines.splice(text, last.end(), last.end(), "," + gap + value);
  }

  String remove(int index) {
    Spans.Member element = elements.get(index);
    int own = new Spans(text, syntax).commaAfter(element);
    int comma = index > 0 ? new Spans(text, syntax).commaAfter(elements.get(index - 1)) : own;
    int start = text.substring(0, element.start()).stripTrailing().length();
    if (index > 0 ? start != comma + 1 : start != open + 1) {
      // A comment stands before it.
      start = element.start();
    }
    if (comma < 0) {
      return Lines.splice(
          text, start, text.substring(element.end(), close).isBlank() ? close : element.end(), "");
    }
    return comma < start
        ? Lines.splice(Lines.splice(text, start, element.end(), ""), comma, comma + 1, "")
        : Lines.splice(Lines.splice(text, comma, comma + 1, ""), start, element.end(), "");
  }
}
