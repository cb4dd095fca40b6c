package dev.goplex.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.wire.McpOpening;
import java.util.HashMap;
import java.util.Map;

/** Tells the stateless revision from those that open with a handshake. */
public final class McpEra {
  private McpEra() {}

  /** {@code _meta} decides first, and the method second. */
  public static boolean isStateless(String method, JsonNode params) {
    return McpOpening.isModern(fields(params)) || method.equals("server/discover");
  }

  /** The members of a request's {@code _meta}, as {@link McpOpening} takes them. */
  public static Map<String, Object> fields(JsonNode params) {
    Map<String, Object> fields = new HashMap<>();
    params
        .path("_meta")
        .forEachEntry(
            (name, value) ->
                fields.put(
                    name,
                    value.isTextual() ? value.asText() : value.isObject() ? Map.of() : value));
    return fields;
  }
}
