package dev.goplex.cli;

import dev.goplex.wire.Limits;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a client writes to a hook. The clients agree on most names, so one reader serves them all.
 */
final class HookEvent {
  private final Map<String, Object> json;

  private HookEvent(Map<String, Object> json) {
    this.json = json;
  }

  static HookEvent read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(Limits.MESSAGE_BYTES + 1);
    if (bytes.length > Limits.MESSAGE_BYTES) {
      throw new IOException(Limits.MESSAGE_TOO_LARGE);
    }
    return new HookEvent(PlainJson.object(PlainJson.parse(bytes)));
  }

  boolean isStart() {
    return text("hook_event_name").equalsIgnoreCase("SessionStart");
  }

  /** The first folder named in the event that leads to a workspace; null if there is none. */
  @Nullable Path folder(WorkspaceFinder finder) {
    List<Object> named = new ArrayList<>(List.of(text("cwd")));
    named.addAll(PlainJson.list(json.get("workspace_roots")));
    for (Object one : named) {
      File folder = new File(PlainJson.text(one));
      if (folder.isAbsolute()
          && folder.isDirectory()
          && finder.find(RealPaths.of(folder.toPath())) != null) {
        return RealPaths.of(folder.toPath());
      }
    }
    return null;
  }

  /** The parameters of {@link Hook#METHOD}. */
  Map<String, Object> params(String step) {
    String conversation =
        text("session_id").isEmpty() ? text("conversation_id") : text("session_id");
    String file = PlainJson.text(PlainJson.at(json.get("tool_input"), "file_path"));
    return PlainJson.of(
        "step", step, "conversation", conversation, "agent", text("agent_id"), "file", file);
  }

  /** The JSON that has a client show a text to its model. */
  byte[] answer(String client, String text) {
    // Cursor also runs the hooks that were set up for Claude Code.
    if (client.equals("cursor") || !text("cursor_version").isEmpty()) {
      return PlainJson.bytes(PlainJson.of("additional_context", text));
    }
    String event = text("hook_event_name");
    String usual = client.equals("gemini") ? "AfterTool" : "PostToolUse";
    return PlainJson.bytes(
        PlainJson.of(
            "hookSpecificOutput",
            PlainJson.of(
                "hookEventName", event.isEmpty() ? usual : event, "additionalContext", text)));
  }

  private String text(String name) {
    return PlainJson.text(json.get(name));
  }
}
