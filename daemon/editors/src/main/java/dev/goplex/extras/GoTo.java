package dev.goplex.extras;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.editors.Editor;
import dev.goplex.editors.View;
import dev.goplex.editors.Work;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.JsonRpc;
import java.nio.file.Path;
import java.util.List;

/** goplex's own command that moves the editor's cursor. Its one argument is a {@code Location}. */
public final class GoTo {
  static final String COMMAND = "goplex.goto";

  private GoTo() {}

  public static boolean isAsked(String method, JsonNode params) {
    return method.equals(Work.COMMAND) && params.path("command").asText().equals(COMMAND);
  }

  /** Runs the command, and gives its result. The editor is not waited for. */
  public static byte[] run(Editor editor, JsonNode capabilities, JsonNode params) {
    JsonNode location = params.at("/arguments/0");
    Path path = View.pathOf(location);
    JsonNode line = location.at("/range/start/line");
    if (path == null || !line.isInt()) {
      throw new RpcError(
          JsonRpc.INVALID_PARAMS, COMMAND + " takes one argument, with a file's uri and a range");
    }
    if (capabilities.at("/window/showDocument/support").asBoolean()) {
      editor.request(
          "window/showDocument",
          Json.object(
              "uri", location.path("uri"), "takeFocus", true, "selection", location.path("range")));
    } else {
      editor.show(Editor.INFO, "Go to " + path.getFileName() + ":" + (line.asLong() + 1));
    }
    return Json.bytes(NullNode.getInstance());
  }

  static ObjectNode command(String title, String uri, JsonNode range) {
    return Json.object(
        "title", title,
        "command", COMMAND,
        "arguments", List.of(Json.object("uri", uri, "range", range)));
  }
}
