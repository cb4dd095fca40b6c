package dev.goplex.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.coverage.GoplsCall;
import dev.goplex.engine.Engine;
import dev.goplex.rpc.Json;
import java.util.Map;
import java.util.Set;

/** gopls's own tools. Their schemas gain a limit; complete answers are passed through. */
final class GoplsTools {
  private static final String VULNCHECK = "go_vulncheck";

  /**
   * The tools that are known not to write. A tool that a later gopls adds is not assumed to be
   * harmless.
   */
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

  /**
   * The gopls tools that {@code toolset = lean} still lists, because goplex has no tools of its own
   * to replace them.
   */
  static final Set<String> LEAN = Set.of("go_workspace", VULNCHECK);

  private GoplsTools() {}

  /** gopls's descriptions, with the hints that let clients run them unprompted. */
  static ArrayNode annotated(Engine engine) {
    Map<String, Integer> firstLines =
        Map.of("go_diagnostics", 0, "go_symbol_references", engine.firstLineOfReferences());
    ArrayNode annotated = engine.tools().deepCopy();
    for (JsonNode tool : annotated) {
      String name = tool.path("name").asText();
      if (READ_ONLY.contains(name)) {
        ((ObjectNode) tool).set("annotations", hints(true, name.equals(VULNCHECK)));
      }
      ObjectNode listed = (ObjectNode) tool;
      listed
          .withObjectProperty("inputSchema")
          .withObjectProperty("properties")
          .set("limit", Json.object("type", "integer", "description", "bytes"));
      if (firstLines.containsKey(name)) {
        listed.put(
            "description",
            tool.path("description").asText().stripTrailing()
                + " Its lines count from "
                + firstLines.get(name)
                + ".");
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

  static CallRunner.Job job(ToolCall call) {
    boolean cacheable = READ_ONLY.contains(call.name()) && !call.name().equals(VULNCHECK);
    return new CallRunner.Job(
        call,
        (codebase, route, arguments) ->
            new GoplsCall(codebase, route, call.name(), arguments, cacheable).answer(),
        cacheable);
  }
}
