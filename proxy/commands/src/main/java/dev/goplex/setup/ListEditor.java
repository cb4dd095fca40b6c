package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** Edits a JSON list, and leaves the text of its other elements as it is. */
final class ListEditor {
  private final String text;
  private final Syntax syntax;
  private final int open;
  private final int close;
  private final List<TextLocator.Member> elements = new ArrayList<>();

  /** There must be a list at the path. */
  ListEditor(String text, Syntax syntax, List<String> path) {
    this.text = text;
    this.syntax = syntax;
    TextLocator spans = new TextLocator(text, syntax);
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
      TextLocator.Member element = new TextLocator.Member(List.of(), at, at, spans.endOfValue(at));
      elements.add(element);
      at = spans.skip(Math.max(element.end(), spans.commaAfter(element) + 1));
    }
    close = at;
  }

  String append(JsonNode element) {
    String lineBreak = TextLines.lineBreak(text);
    String value = syntax.value(element);
    if (elements.isEmpty()) {
      String outer = lineBreak + TextLines.indent(text, open);
      return TextLines.splice(
          text,
          open + 1,
          open + 1,
          outer + TextLines.indentStep(text) + value + (close == open + 1 ? outer : ""));
    }
    TextLocator.Member last = elements.get(elements.size() - 1);
    String gap =
        TextLines.isFirstOnLine(text, last.start())
            ? lineBreak + TextLines.indent(text, last.start())
            : " ";
    return TextLines.splice(text, last.end(), last.end(), "," + gap + value);
  }

  String remove(int index) {
    TextLocator.Member element = elements.get(index);
    int own = new TextLocator(text, syntax).commaAfter(element);
    int comma = index > 0 ? new TextLocator(text, syntax).commaAfter(elements.get(index - 1)) : own;
    int start = text.substring(0, element.start()).stripTrailing().length();
    if (index > 0 ? start != comma + 1 : start != open + 1) {
      // A comment stands before it.
      start = element.start();
    }
    if (comma < 0) {
      return TextLines.splice(
          text, start, text.substring(element.end(), close).isBlank() ? close : element.end(), "");
    }
    return comma < start
        ? TextLines.splice(TextLines.splice(text, start, element.end(), ""), comma, comma + 1, "")
        : TextLines.splice(TextLines.splice(text, comma, comma + 1, ""), start, element.end(), "");
  }
}
