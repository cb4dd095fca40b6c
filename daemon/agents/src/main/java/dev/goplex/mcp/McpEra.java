package dev.goplex.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.wire.McpOpening;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells requests in MCP's stateless revision from requests in the revisions that begin with {@code
 * initialize}.
 */
public final class McpEra {
  private McpEra() {}

  /**
   * Whether a request uses the stateless revision: its {@code _meta} says so, or its method is
   * {@code server/discover}.
   */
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
