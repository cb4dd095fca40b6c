package dev.goplex.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.session.Question;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** gopls's own tools, which are passed through with their schemas and answers as they are. */
final class GoplsTools {
  private static final String VULNCHECK = "go_vulncheck";

  /** A tool that a later gopls adds is not assumed to be harmless. */
  private static final Set<String> READ_ONLY =
      Set.of(
          "go_workspace",
          "go_search",
          "go_file_context",
          "go_package_api",
          "go_symbol_references",
          "go_diagnostics",
          "go_rename_symbol",
          VULNCHECK);

  private GoplsTools() {}

  /** gopls's descriptions, with the hints that let clients run them unprompted. */
  static ArrayNode annotated(JsonNode tools) {
    ArrayNode annotated = tools.deepCopy();
    for (JsonNode tool : annotated) {
      String name = tool.path("name").asText();
      if (READ_ONLY.contains(name)) {
        ((ObjectNode) tool).set("annotations", hints(true, name.equals(VULNCHECK)));
      }
    }
    return annotated;
  }

  static ObjectNode hints(boolean readOnly, boolean openWorld) {
    return Json.object(
        "readOnlyHint", readOnly,
        "destructiveHint", !readOnly,
        "idempotentHint", true,
        "openWorldHint", openWorld);
  }

  static Question question(String name, ObjectNode arguments, List<Path> files) {
    ObjectNode params = Json.object("name", name, "arguments", arguments);
    boolean repeatable = READ_ONLY.contains(name) && !name.equals(VULNCHECK);
    return new Question(
        repeatable ? new String(Json.bytes(params), UTF_8) : null,
        files,
        name.equals("go_diagnostics") ? Question.Need.STEADY_PACKAGES : Question.Need.NOTHING,
        (link, cancellation) -> link.tools().request("tools/call", params, cancellation));
  }
}
