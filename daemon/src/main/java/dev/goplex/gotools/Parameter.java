package dev.goplex.gotools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import java.util.List;

/**
 * An argument of a tool. It is a text, unless it has a range.
 *
 * @param choices the texts that it may be; none if it may be any
 */
record Parameter(
    String name,
    String description,
    boolean required,
    List<String> choices,
    int lowest,
    int highest) {
  static final Parameter SYMBOL = text("symbol", "Func, Type.Method, pkg.Name or import/path.Name");
  static final Parameter CONTEXT = text("file", "a file that uses it").optional();
  static final Parameter LIMIT = number("limit", "bytes; default 8000", 1, 4 << 20);

  private static final int MAX_TEXT = 4096;

  static Parameter text(String name, String description, String... choices) {
    return new Parameter(name, description, true, List.of(choices), 0, 0);
  }

  static Parameter number(String name, String description, int lowest, int highest) {
    return new Parameter(name, description, false, List.of(), lowest, highest);
  }

  Parameter optional() {
    return new Parameter(name, description, false, choices, lowest, highest);
  }

  ObjectNode schema() {
    ObjectNode schema =
        Json.object("type", highest > 0 ? "integer" : "string", "description", description);
    return choices.isEmpty() ? schema : schema.set("enum", Json.array(choices));
  }

  /** Models often send null or an empty text for what they mean to leave out. */
  static boolean isAbsent(JsonNode value) {
    return value.isMissingNode()
        || value.isNull()
        || (value.isTextual() && value.asText().isEmpty());
  }

  void check(JsonNode value) {
    if (isAbsent(value)) {
      if (required) {
        throw new Failure("the argument \"" + name + "\" is required: " + description);
      }
    } else if (highest > 0) {
      if (!value.canConvertToExactIntegral()
          || value.asDouble() < lowest
          || value.asDouble() > highest) {
        throw new Failure(
            "the argument \""
                + name
                + "\" must be a whole number from "
                + lowest
                + " to "
                + highest);
      }
    } else if (!value.isTextual() || value.asText().length() > MAX_TEXT) {
      throw new Failure(
          "the argument \"" + name + "\" must be a string of at most " + MAX_TEXT + " characters");
    } else if (!choices.isEmpty() && !choices.contains(value.asText())) {
      throw new Failure(
          "the argument \"" + name + "\" must be one of: " + String.join(", ", choices));
    }
  }
}
