package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.stream.Stream;

/**
 * One value of a setting. Tables are flattened into entries, so that merging entries by path merges
 * tables deeply.
 *
 * @param path such as {@code [gopls, analyses, unusedparams]}, {@code [env, GOOS]} or {@code
 *     [scope]}
 * @param source a file, or another place such as the environment
 * @param line from 1; 0 if the source has no lines
 */
public record Entry(List<String> path, JsonNode value, String source, int line) {
  static Entry of(String source, String value, String... path) {
    return new Entry(List.of(path), TextNode.valueOf(value), source, 0);
  }

  public String name() {
    return String.join(".", path);
  }

  public String origin() {
    return line == 0 ? source : source + ":" + line;
  }

  /** {@code name = value}. */
  public String assignment() {
    return name() + " = " + value;
  }

  public ObjectNode describe() {
    ObjectNode described =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", name())
            .put("source", source)
            .set("value", value);
    return line == 0 ? described : described.put("line", line);
  }

  String part(int index) {
    return index < path.size() ? path.get(index) : "";
  }

  boolean startsWith(List<String> prefix) {
    return path.size() >= prefix.size() && path.subList(0, prefix.size()).equals(prefix);
  }

  Entry at(List<String> otherPath) {
    return new Entry(List.copyOf(otherPath), value, source, line);
  }

  /** The entry with the first parts of its path replaced. */
  Entry moved(int dropped, List<String> prefix) {
    return at(Stream.concat(prefix.stream(), path.stream().skip(dropped)).toList());
  }

  Entry with(JsonNode otherValue) {
    return new Entry(path, otherValue, source, line);
  }

  String problem(String what) {
    return "%s: %.200s %.500s".formatted(origin(), name(), what);
  }
}
