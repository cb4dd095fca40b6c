package dev.goplex.setup;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The text of a configuration file, with its parsed tree. Each edit is parsed again, and fails
 * unless it gives exactly the intended tree.
 */
final class ConfigText {
  private final Syntax syntax;
  private final Encoding encoding;
  private final String text;
  private final ObjectNode tree;

  private ConfigText(Syntax syntax, Encoding encoding, String text) throws IOException {
    this.syntax = syntax;
    this.encoding = encoding;
    this.text = text;
    tree = syntax.parse(text);
  }

  static ConfigText parse(Syntax syntax, byte[] bytes) throws IOException {
    Encoding encoding = Encoding.of(bytes);
    return new ConfigText(syntax, encoding, encoding.decode(bytes));
  }

  static List<String> below(List<String> path, String... names) {
    return Stream.concat(path.stream(), Stream.of(names)).toList();
  }

  byte[] bytes() {
    return encoding.encode(text);
  }

  String text() {
    return text;
  }

  /** The value at a path, or the missing node. */
  JsonNode at(List<String> path) {
    JsonNode node = tree;
    for (String name : path) {
      node = node.path(name);
    }
    return node;
  }

  ConfigText put(List<String> path, JsonNode value) throws IOException {
    if (at(path).equals(value)) {
      return this;
    }
    ObjectNode expected = treeWith(path, value);
    return checked(syntax.put(text, path, value), expected);
  }

  /** Adds to a list those of these names that it lacks. */
  ConfigText including(List<String> path, Collection<String> names) throws IOException {
    JsonNode old = at(path);
    if (!old.isMissingNode() && !old.isArray()) {
      throw new IOException(String.join(".", path) + " must be a list");
    }
    Set<String> present =
        old.valueStream().map(each -> each.path("name").asText(each.asText())).collect(toSet());
    ArrayNode missing = tree.arrayNode();
    names.stream().filter(name -> !present.contains(name)).forEach(missing::add);
    if (missing.isEmpty()) {
      return this;
    }
    ArrayNode all = missing.deepCopy();
    old.forEach(all::add);
    return !old.isEmpty() && syntax instanceof TomlSyntax toml
        ? checked(toml.prepend(text, path, missing), treeWith(path, all))
        : put(path, all);
  }

  ConfigText remove(List<String> path) throws IOException {
    return at(path).isMissingNode()
        ? this
        : checked(syntax.remove(text, path), treeWith(path, tree.objectNode()));
  }

  /** Adds an element to a JSON list, which is made if need be. */
  ConfigText append(List<String> path, JsonNode element) throws IOException {
    if (at(path).isMissingNode()) {
      return put(path, tree.arrayNode()).append(path, element);
    }
    if (!(at(path) instanceof ArrayNode old)) {
      throw new IOException(String.join(".", path) + " must be a list");
    }
    return checked(
        new ListEditor(text, syntax, path).append(element),
        treeWith(path, old.deepCopy().add(element)));
  }

  /** Removes the elements of a JSON list that pass a test. */
  ConfigText removeIf(List<String> path, Predicate<JsonNode> unwanted) throws IOException {
    ConfigText config = this;
    for (int i = at(path).isArray() ? at(path).size() - 1 : -1; i >= 0; i--) {
      if (unwanted.test(at(path).get(i))) {
        ArrayNode rest = config.at(path).deepCopy();
        rest.remove(i);
        config =
            config.checked(
                new ListEditor(config.text, syntax, path).remove(i), config.treeWith(path, rest));
      }
    }
    return config;
  }

  /** Removes the empty lists and tables at and above a path, unless {@code earlier} has them. */
  ConfigText withoutEmpty(List<String> path, ConfigText earlier) throws IOException {
    ConfigText config = this;
    for (int length = path.size(); length > 0; length--) {
      List<String> above = path.subList(0, length);
      if (config.at(above).isContainerNode()
          && config.at(above).isEmpty()
          && earlier.at(above).isMissingNode()) {
        config = config.remove(above);
      }
    }
    return config;
  }

  private ObjectNode treeWith(List<String> path, JsonNode value) throws IOException {
    ObjectNode copy = tree.deepCopy();
    ObjectNode parent = copy;
    for (String name : path.subList(0, path.size() - 1)) {
      if (parent.has(name) && !parent.path(name).isObject()) {
        throw new IOException("\"" + name + "\" must hold names with values");
      }
      parent = parent.withObjectProperty(name);
    }
    parent.set(path.get(path.size() - 1), value.deepCopy());
    return copy;
  }

  private ConfigText checked(String edited, ObjectNode expected) throws IOException {
    String refusal = "its layout cannot be edited safely";
    ConfigText result;
    try {
      result = new ConfigText(syntax, encoding, edited);
    } catch (IOException broken) {
      throw new IOException(refusal, broken);
    }
    if (!pruned(result.tree.deepCopy()).equals(pruned(expected))) {
      throw new IOException(refusal);
    }
    return result;
  }

  /** Drops empty tables: in TOML, a table with no header goes with its last member. */
  private static ObjectNode pruned(ObjectNode table) {
    return table.removeIf(value -> value instanceof ObjectNode inner && pruned(inner).isEmpty());
  }
}
