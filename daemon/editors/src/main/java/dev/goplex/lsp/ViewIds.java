package dev.goplex.lsp;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import java.util.List;
import java.util.Set;

/**
 * Corrects the id of a gopls view in a command's arguments. (A gopls view is a build of a folder,
 * not an editor's documents.) The id comes from an earlier code action. By the time that the
 * command arrives, the editor may be in a new session, whose views have other ids.
 */
final class ViewIds {
  /** The parameters of the command that lists the views. */
  static final JsonNode LIST = Json.object("command", "gopls.views", "arguments", List.of());

  private static final Set<String> ID_IS_FIRST_ARGUMENT =
      Set.of("gopls.assembly", "gopls.free_symbols", "gopls.split_package");

  private ViewIds() {}

  static boolean areNamedIn(JsonNode params) {
    return ID_IS_FIRST_ARGUMENT.contains(params.path("command").asText())
        || params.at("/arguments/0").has("ViewID");
  }

  /**
   * The command with the id of the session's only view. If there are several views, the command is
   * left as it is, and gopls reports an id that it does not know.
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
