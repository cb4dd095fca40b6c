package dev.goplex.setup;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.setup.TextLocator.Member;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** TOML, where one table may be written with a header, with dotted keys or inline. */
final class TomlSyntax implements Syntax {
  private static final int WIDTH = 100;

  /** A header, which has no member, or a key with its value below the header of {@code table}. */
  private record Statement(List<String> table, @Nullable Member member, int start, int end) {
    List<String> path() {
      return member == null ? table : Stream.concat(table.stream(), member.key().stream()).toList();
    }
  }

  @Override
  public int maxBytes() {
    return 1 << 20;
  }

  @Override
  public ObjectNode parse(String text) throws IOException {
    TomlParseResult parsed = Toml.parse(text);
    if (parsed.hasErrors()) {
      TomlParseError first = parsed.errors().get(0);
      throw new IOException("line " + first.position().line() + ": " + first.getMessage());
    }
    return (ObjectNode) tree(parsed);
  }

  private static JsonNode tree(Object value) {
    if (value instanceof TomlTable table) {
      ObjectNode object = JsonNodeFactory.instance.objectNode();
      table.entrySet().forEach(each -> object.set(each.getKey(), tree(each.getValue())));
      return object;
    }
    if (value instanceof TomlArray array) {
      ArrayNode list = JsonNodeFactory.instance.arrayNode();
      array.toList().forEach(each -> list.add(tree(each)));
      return list;
    }
    return value instanceof String text ? TextNode.valueOf(text) : new POJONode(value);
  }

  @Override
  public String put(String text, List<String> path, JsonNode value) {
    List<String> parent = path.subList(0, path.size() - 1);
    Statement sibling = null;
    for (Statement statement : statements(text)) {
      Member member = statement.member();
      List<String> own = statement.path();
      if (member != null && own.equals(path)) {
        return TextLines.splice(text, member.valueStart(), member.end(), value(value));
      }
      if (member != null && TextLocator.startsWith(path, own)) {
        return new ObjectEditor(text, this, member.valueStart())
            .put(path.subList(own.size(), path.size()), value);
      }
      if (TextLocator.startsWith(own, parent)
          && TextLocator.startsWith(parent, statement.table())) {
        sibling = statement;
      }
    }
    if (value.isObject()) {
      return withTable(text, path, value);
    }
    if (sibling == null) {
      return withTable(
          text, parent, JsonNodeFactory.instance.objectNode().set(path.get(parent.size()), value));
    }
    int at = TextLines.end(text, sibling.end());
    String added = "\n" + line(path.subList(sibling.table().size(), path.size()), value);
    String indent = TextLines.indent(text, sibling.start());
    return TextLines.splice(text, at, at, added.replace("\n", TextLines.lineBreak(text) + indent));
  }

  /** Adds names at the start of a list, which leaves its layout and its comments alone. */
  String prepend(String text, List<String> path, ArrayNode names) {
    for (Statement statement : statements(text)) {
      Member member = statement.member();
      if (member != null && TextLocator.startsWith(path, statement.path())) {
        int at = find(text, member, path.subList(statement.path().size(), path.size())) + 1;
        return TextLines.splice(
            text, at, at, names.valueStream().map(name -> value(name) + ", ").collect(joining()));
      }
    }
    return text;
  }

  private int find(String text, Member outer, List<String> rest) {
    if (!rest.isEmpty()) {
      for (Member member : new TextLocator(text, this).members(outer.valueStart())) {
        if (TextLocator.startsWith(rest, member.key())) {
          return find(text, member, rest.subList(member.key().size(), rest.size()));
        }
      }
    }
    return outer.valueStart();
  }

  private String withTable(String text, List<String> path, JsonNode table) {
    String added =
        "["
            + Toml.joinKeyPath(path)
            + "]"
            + table
                .propertyStream()
                .map(each -> "\n" + line(List.of(each.getKey()), each.getValue()))
                .collect(joining());
    String placed =
        text.isEmpty() ? added + "\n" : text.endsWith("\n") ? "\n" + added + "\n" : "\n\n" + added;
    return text + placed.replace("\n", TextLines.lineBreak(text));
  }

  /** A key with its value, outside braces, where a long list may be wrapped. */
  private String line(List<String> path, JsonNode value) {
    String line = member(path, value, "");
    if (line.length() <= WIDTH || !value.isArray()) {
      return line;
    }
    StringBuilder wrapped = new StringBuilder(Toml.joinKeyPath(path) + " = [\n ");
    for (JsonNode each : value) {
      String item = " " + value(each) + ",";
      boolean full = wrapped.length() - wrapped.lastIndexOf("\n") + item.length() > WIDTH;
      wrapped.append(full ? "\n " : "").append(item);
    }
    return wrapped + "\n]";
  }

  @Override
  public String remove(String text, List<String> path) {
    List<Statement> statements = statements(text);
    String rest = text;
    for (int i = statements.size() - 1; i >= 0; i--) {
      Statement statement = statements.get(i);
      Member member = statement.member();
      List<String> own = statement.path();
      if (TextLocator.startsWith(own, path)) {
        int start =
            member == null ? withBlankLineAbove(text, statement.start()) : statement.start();
        rest = TextLines.delete(rest, start, statement.end());
      } else if (member != null && TextLocator.startsWith(path, own)) {
        return new ObjectEditor(text, this, member.valueStart())
            .remove(path.subList(own.size(), path.size()));
      }
    }
    return rest;
  }

  private static int withBlankLineAbove(String text, int at) {
    int start = TextLines.start(text, at);
    int above = start - (text.startsWith("\r\n", start - 2) ? 2 : 1);
    return above >= 0 && TextLines.start(text, above) == above ? above : at;
  }

  private List<Statement> statements(String text) {
    TextLocator spans = new TextLocator(text, this);
    List<Statement> statements = new ArrayList<>();
    List<String> table = List.of();
    int at = spans.skip(0);
    while (at < text.length()) {
      Member member = text.charAt(at) == '[' ? null : spans.member(at);
      int end = member == null ? spans.endOfValue(at) : member.end();
      if (member == null) {
        int brackets = text.startsWith("[[", at) ? 2 : 1;
        table = key(text.substring(at + brackets, end - brackets));
      }
      statements.add(new Statement(table, member, at, end));
      at = spans.skip(end);
    }
    return statements;
  }

  @Override
  public int endOfComment(String text, int at) {
    return text.charAt(at) == '#' ? TextLines.end(text, at) : at;
  }

  @Override
  public List<String> key(String written) {
    return Toml.parseDottedKey(written.strip());
  }

  @Override
  public String value(JsonNode value) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(each -> member(List.of(each.getKey()), each.getValue(), ""))
          .collect(joining(", ", "{ ", " }"));
    }
    return value.isArray()
        ? value.valueStream().map(this::value).collect(joining(", ", "[", "]"))
        : "\"" + Toml.tomlEscape(value.asText()) + "\"";
  }

  @Override
  public String member(List<String> path, JsonNode value, String step) {
    return Toml.joinKeyPath(path) + " = " + value(value);
  }
}
