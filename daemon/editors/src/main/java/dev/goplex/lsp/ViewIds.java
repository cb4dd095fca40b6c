package dev.goplex.lsp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import java.util.List;
import java.util.Set;

/**
 * Some commands name one of gopls's views by a number, which an earlier code action gave out. By
 * the time that the command comes, the editor may be in a new session, whose views have other
 * numbers.
 */
final class ViewIds {
  /** The parameters of the command that lists the views. */
  static final JsonNode LIST = Json.object("command", "gopls.views", "arguments", List.of());

  private static final Set<String> TAKE_IT_FIRST =
      Set.of("gopls.assembly", "gopls.free_symbols", "gopls.split_package");

  private ViewIds() {}

  static boolean areNamedIn(JsonNode params) {
    return TAKE_IT_FIRST.contains(params.path("command").asText())
        || params.at("/arguments/0").has("ViewID");
  }

  /**
   * The command, for the session's only view. Among several, gopls says if the number is unknown.
   */
  static JsonNode renumbered(JsonNode params, JsonNode views) {
    JsonNode copy = params.deepCopy();
    if (views.size() == 1
        && copy.get("arguments") instanceof ArrayNode arguments
        && !arguments.isEmpty()) {
      if (arguments.get(0) instanceof ObjectNode named) {
        named.set("ViewID", views.at("/0/ID"));
      } else {
        arguments.set(0, views.at("/0/ID"));
      }
    }
    return copy;
  }
}
