package dev.goplex.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * Flattens a JSON or TOML file into one entry for each value, with its path and line. Dotted keys
 * count as nested ones.
 */
final class ConfigFlattener {
  static final int MAX_BYTES = 2 << 20;
  private static final int MAX_TOML_BYTES = 128 << 10;
  private static final int MAX_VALUES = 50_000;
  private static final int MAX_DEPTH = 64;

  private static final JsonFactory JSON_WITH_COMMENTS =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private final Path file;
  private final List<Entry> entries = new ArrayList<>();

  private int values;

  private ConfigFlattener(Path file) {
    this.file = file;
  }

  static List<Entry> of(Path file, byte[] content) throws BrokenFile {
    boolean isToml = file.toString().endsWith(".toml");
    int limit = isToml ? MAX_TOML_BYTES : MAX_BYTES;
    if (content.length > limit) {
      throw new BrokenFile(file, 0, "it is larger than the limit of " + (limit >> 10) + " KB");
    }
    ConfigFlattener flattener = new ConfigFlattener(file);
    if (isToml) {
      flattener.readToml(TextFiles.decode(content));
    } else {
      flattener.readJson(TextFiles.decode(content));
    }
    return flattener.entries;
  }

  private void readJson(String text) throws BrokenFile {
    int line = 0;
    try (JsonParser parser = JSON_WITH_COMMENTS.createParser(text)) {
      try {
        if (parser.nextToken() != null) {
          if (!parser.currentToken().isStructStart()) {
            throw new JsonParseException(parser, "settings must be an object, in braces");
          }
          add(List.of(), json(parser, List.of()), 1);
        }
        if (parser.nextToken() != null) {
          throw new JsonParseException(parser, "there is more after the closing brace");
        }
      } finally {
        line = parser.currentLocation().getLineNr();
      }
    } catch (IOException e) {
      String problem =
          e instanceof JsonProcessingException known ? known.getOriginalMessage() : e.toString();
      throw new BrokenFile(
          file,
          line,
          problem
              .replaceAll("\\s*\\((start marker|for \\w+ starting) at .*", "")
              .replaceAll(", from `.*`", ""));
    }
  }

  /** The value at the parser; null for an object, whose members are added instead. */
  private @Nullable JsonNode json(JsonParser parser, List<String> path) throws IOException {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (++values > MAX_VALUES) {
      throw new JsonParseException(
          parser, "it has more than the limit of " + MAX_VALUES + " values");
    }
    switch (parser.currentToken()) {
      case START_OBJECT -> {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
          List<String> inner = below(path, parser.currentName());
          int line = parser.currentTokenLocation().getLineNr();
          parser.nextToken();
          add(inner, json(parser, inner), line);
        }
        return null;
      }
      case START_ARRAY -> {
        ArrayNode list = nodes.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          list.add(json(parser, below(path, "#" + list.size())));
        }
        return list;
      }
      default -> {
        JsonToken token = parser.currentToken();
        return token.isBoolean()
            ? nodes.booleanNode(parser.getBooleanValue())
            : token.isNumeric()
                ? nodes.numberNode(parser.getDecimalValue())
                : token == JsonToken.VALUE_NULL ? null : nodes.textNode(parser.getText());
      }
    }
  }

  private void readToml(String text) throws BrokenFile {
    // The parser recurses, and takes long to give up, so its input is bounded first.
    int depth = 0;
    int line = 1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      line += c == '\n' ? 1 : 0;
      depth = Math.max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
      if (depth > 2 * MAX_DEPTH) {
        throw new BrokenFile(file, line, "it is nested deeper than the limit of " + 2 * MAX_DEPTH);
      }
    }
    try {
      TomlParseResult parsed = Toml.parse(text);
      if (parsed.hasErrors()) {
        TomlParseError first = parsed.errors().get(0);
        throw new BrokenFile(file, first.position().line(), String.valueOf(first.getMessage()));
      }
      toml(parsed, List.of());
    } catch (StackOverflowError | IllegalArgumentException tooDeep) {
      throw new BrokenFile(file, 0, "its keys are nested deeper than the limit of " + MAX_DEPTH);
    }
  }

  private @Nullable JsonNode toml(@Nullable Object value, List<String> path) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (path.size() > MAX_DEPTH) {
      throw new IllegalArgumentException("too deep");
    }
    if (value instanceof TomlTable table) {
      for (String key : table.keySet()) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        add(
            below(path, key),
            toml(table.get(List.of(key)), below(path, key)),
            position == null ? 0 : position.line());
      }
      return null;
    }
    if (value instanceof TomlArray array) {
      ArrayNode list = nodes.arrayNode();
      array.toList().forEach(element -> list.add(toml(element, below(path, "#" + list.size()))));
      return list;
    }
    if (value instanceof Long number) {
      return nodes.numberNode(BigDecimal.valueOf(number));
    }
    return value instanceof Boolean flag
        ? nodes.booleanNode(flag)
        : nodes.textNode(String.valueOf(value));
  }

  private void add(List<String> path, @Nullable JsonNode value, int line) {
    if (value != null) {
      entries.add(new Entry(path, value, file.toString(), line));
    }
  }

  private static List<String> below(List<String> path, String key) {
    return Stream.concat(path.stream(), Stream.of(key.split("\\.", MAX_DEPTH)))
        .limit(2L * MAX_DEPTH)
        .toList();
  }
}
