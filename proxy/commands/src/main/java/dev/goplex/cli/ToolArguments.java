package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a shell's {@code name=value} words into a tool's arguments, typed by its input schema. */
final class ToolArguments {
  private ToolArguments() {}

  /**
   * The arguments, as {@link PlainJson} values.
   *
   * @throws IllegalArgumentException saying which word does not fit the schema
   */
  static Map<String, Object> parse(@Nullable Object schema, List<String> words) {
    Map<String, Object> properties = PlainJson.object(PlainJson.at(schema, "properties"));
    Map<String, Object> arguments = new LinkedHashMap<>();
    for (String word : words) {
      int equals = word.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(
            "\"" + word + "\" is not name=value; " + takes(properties));
      }
      String name = word.substring(0, equals);
      String text = word.substring(equals + 1);
      Object property = properties.get(name);
      if (property == null) {
        throw new IllegalArgumentException(
            "unknown argument \"" + name + "\"; " + takes(properties));
      }
      if (type(property).equals("array")) {
        List<Object> items = new ArrayList<>(PlainJson.list(arguments.get(name)));
        items.addAll(items(name, type(PlainJson.at(property, "items")), text));
        arguments.put(name, items);
      } else if (arguments.put(name, value(name, type(property), text)) != null) {
        throw new IllegalArgumentException(name + " is given twice, and takes one value");
      }
    }
    for (Object required : PlainJson.list(PlainJson.at(schema, "required"))) {
      if (!arguments.containsKey(PlainJson.text(required))) {
        throw new IllegalArgumentException(required + "=... is missing; " + takes(properties));
      }
    }
    return arguments;
  }

  private static String takes(Map<String, Object> properties) {
    return "the tool takes "
        + (properties.isEmpty() ? "no arguments" : String.join(", ", properties.keySet()));
  }

  /** Go's slices have the type {@code ["null", "array"]}. */
  private static String type(@Nullable Object schema) {
    Object type = PlainJson.at(schema, "type");
    return PlainJson.list(type).stream()
        .map(PlainJson::text)
        .filter(name -> !name.equals("null"))
        .findFirst()
        .orElse(PlainJson.text(type));
  }

  private static List<?> items(String name, String type, String text) {
    if (text.startsWith("[")) {
      return PlainJson.list(value(name, "array", text));
    }
    if (text.isEmpty()) {
      return List.of();
    }
    List<String> parts = type.equals("object") ? List.of(text) : List.of(text.split(",", -1));
    return parts.stream().map(part -> value(name, type, part)).toList();
  }

  private static Object value(String name, String type, String text) {
    if (type.equals("string") || type.isEmpty()) {
      return text;
    }
    String complaint = name + " must be a JSON " + type + ", not \"" + text + "\"";
    Object value;
    try {
      value = PlainJson.parse(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new IllegalArgumentException(complaint, e);
    }
    boolean fits =
        switch (type) {
          case "integer" -> value instanceof Long;
          case "number" -> value instanceof Number number && Double.isFinite(number.doubleValue());
          case "boolean" -> value instanceof Boolean;
          case "array" -> value instanceof List<?>;
          default -> value instanceof Map<?, ?>;
        };
    if (!fits) {
      throw new IllegalArgumentException(complaint);
    }
    return value;
  }
}
