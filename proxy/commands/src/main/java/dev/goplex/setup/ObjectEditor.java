package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.setup.TextLocator.Member;
import java.util.List;

/** Edits a JSON object or a TOML inline table, in the layout that it already has. */
final class ObjectEditor {
  private final String text;
  private final Syntax syntax;
  private final TextLocator spans;
  private final int open;
  private final List<Member> members;

  /** {@code open} is the place of the opening brace. */
  ObjectEditor(String text, Syntax syntax, int open) {
    this.text = text;
    this.syntax = syntax;
    this.open = open;
    spans = new TextLocator(text, syntax);
    members = spans.members(open);
  }

  String put(List<String> path, JsonNode value) {
    // Of two equal keys, readers take the last.
    for (int i = members.size() - 1; i >= 0; i--) {
      Member member = members.get(i);
      if (member.key().equals(path)) {
        return TextLines.splice(text, member.valueStart(), member.end(), syntax.value(value));
      }
      if (TextLocator.startsWith(path, member.key())) {
        return inside(member).put(path.subList(member.key().size(), path.size()), value);
      }
    }
    return members.isEmpty() ? addFirst(path, value) : addLast(path, value);
  }

  String remove(List<String> path) {
    for (int i = members.size() - 1; i >= 0; i--) {
      Member member = members.get(i);
      if (TextLocator.startsWith(member.key(), path)) {
        return new ObjectEditor(without(i), syntax, open).remove(path);
      }
      if (TextLocator.startsWith(path, member.key())) {
        return inside(member).remove(path.subList(member.key().size(), path.size()));
      }
    }
    return text;
  }

  private ObjectEditor inside(Member member) {
    return new ObjectEditor(text, syntax, member.valueStart());
  }

  private String addFirst(List<String> path, JsonNode value) {
    if (syntax instanceof TomlSyntax) {
      return TextLines.splice(text, open + 1, open + 1, syntax.member(path, value, ""));
    }
    int close = spans.skip(open + 1);
    String outer = TextLines.indent(text, open);
    String added = onNewLine(path, value, outer + TextLines.indentStep(text));
    return TextLines.splice(
        text,
        endOfContent(close),
        endOfContent(close),
        TextLines.isFirstOnLine(text, close) ? added : added + TextLines.lineBreak(text) + outer);
  }

  private String addLast(List<String> path, JsonNode value) {
    Member last = members.get(members.size() - 1);
    if (!TextLines.isFirstOnLine(text, last.start())) {
      return TextLines.splice(text, last.end(), last.end(), ", " + syntax.member(path, value, ""));
    }
    int comma = spans.commaAfter(last);
    int at = endOfContent(spans.skip(comma < 0 ? last.end() : comma + 1));
    String added = onNewLine(path, value, TextLines.indent(text, last.start()));
    return comma < 0
        ? TextLines.splice(TextLines.splice(text, at, at, added), last.end(), last.end(), ",")
        : TextLines.splice(text, at, at, added + ",");
  }

  private String onNewLine(List<String> path, JsonNode value, String indent) {
    return ("\n" + syntax.member(path, value, TextLines.indentStep(text)))
        .replace("\n", TextLines.lineBreak(text) + indent);
  }

  /** Where a new member goes: after all comments, so that each stays with what it describes. */
  private int endOfContent(int close) {
    int end = close;
    while (Character.isWhitespace(text.charAt(end - 1))) {
      end--;
    }
    return TextLines.isFirstOnLine(text, close) ? TextLines.end(text, end) : end;
  }

  private String without(int index) {
    Member member = members.get(index);
    if (index > 0 && text.substring(members.get(index - 1).end(), member.start()).matches(", ?")) {
      return TextLines.splice(text, members.get(index - 1).end(), member.end(), "");
    }
    int own = spans.commaAfter(member);
    int earlier = own < 0 && index > 0 ? spans.commaAfter(members.get(index - 1)) : -1;
    String rest = own < 0 ? text : TextLines.splice(text, own, own + 1, "");
    int start = member.start();
    int end = member.end();
    if (TextLines.isFirstOnLine(rest, start)
        && rest.substring(end, TextLines.end(rest, end)).isBlank()) {
      rest = TextLines.delete(rest, start, end);
    } else {
      rest = TextLines.splice(rest, start, end, "");
    }
    return earlier < 0 ? rest : TextLines.splice(rest, earlier, earlier + 1, "");
  }
}
