package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.wire.Limits;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a client writes to a hook. The clients agree on most names, so one reader serves them all.
 */
final class HookEvent {
  private static final int MAX_FILES = 1000;
  private static final String[] PATCH_HEADINGS = {
    "*** Add File: ", "*** Update File: ", "*** Delete File: ", "*** Move to: "
  };

  private final Map<String, Object> json;

  private HookEvent(Map<String, Object> json) {
    this.json = json;
  }

  static HookEvent read(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(Limits.MESSAGE_BYTES + 1);
    if (bytes.length > Limits.MESSAGE_BYTES) {
      throw new IOException(Limits.MESSAGE_TOO_LARGE);
    }
    // Some shells put a byte-order mark before what they pipe.
    boolean marked =
        bytes.length >= 3
            && bytes[0] == (byte) 0xEF
            && bytes[1] == (byte) 0xBB
            && bytes[2] == (byte) 0xBF;
    return new HookEvent(
        PlainJson.object(
            PlainJson.parse(marked ? Arrays.copyOfRange(bytes, 3, bytes.length) : bytes)));
  }

  boolean isStart() {
    return text("hook_event_name").equalsIgnoreCase("SessionStart");
  }

  /**
   * Where to check: the conversation's folder, or the edited file's workspace if that lies in
   * another worktree. Null outside Go.
   */
  @Nullable Path folder(WorkspaceFinder finder) {
    Path own = ownFolder(finder);
    List<String> edited = editedFiles();
    if (own == null || edited.isEmpty()) {
      return own;
    }
    Path file = RealPaths.ofSource(Path.of(edited.get(0)));
    Repository home = Repository.of(own);
    Repository other = Repository.of(file);
    Workspace workspace =
        home != null
                && other != null
                && home.main().equals(other.main())
                && !home.top().equals(other.top())
            ? finder.enclosing(file)
            : null;
    return workspace == null ? own : workspace.root();
  }

  /** The first folder named in the event that leads to a workspace. */
  private @Nullable Path ownFolder(WorkspaceFinder finder) {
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
    List<String> files = editedFiles();
    return PlainJson.of(
        "step",
        step,
        "conversation",
        conversation,
        "agent",
        text("agent_id"),
        "file",
        files.isEmpty() ? "" : files.get(0),
        "files",
        files,
        "mentions",
        mentions());
  }

  /** The file of an edit, or those of one of Codex's patches. */
  private List<String> editedFiles() {
    List<String> names = new ArrayList<>(List.of(input("file_path")));
    for (String line :
        input("command").startsWith("*** Begin Patch")
            ? input("command").split("\n", -1)
            : new String[0]) {
      for (String heading : PATCH_HEADINGS) {
        if (line.startsWith(heading)) {
          names.add(line.substring(heading.length()).strip());
        }
      }
    }
    List<String> files = new ArrayList<>();
    for (String name : names) {
      if (!name.isEmpty() && name.indexOf(0) < 0 && files.size() < MAX_FILES) {
        files.add(
            new File(name).isAbsolute() || text("cwd").isEmpty()
                ? name
                : new File(text("cwd"), name).getPath());
      }
    }
    return files;
  }

  /**
   * The names of the Go files in a shell command, or in the first line of the answer of a tool that
   * writes an edit.
   */
  private List<String> mentions() {
    String answer =
        text("tool_name").endsWith("_apply")
            ? new String(PlainJson.bytes(json.getOrDefault("tool_response", "")), UTF_8)
            : "";
    String text =
        input("command")
            + " "
            + (answer.contains("\\n") ? answer.substring(0, answer.indexOf("\\n")) : answer);
    Set<String> names = new LinkedHashSet<>();
    for (int dot = text.indexOf(".go");
        dot >= 0 && names.size() < MAX_FILES;
        dot = text.indexOf(".go", dot + 1)) {
      int start = dot;
      while (start > 0
          && dot - start < 255
          && (Character.isLetterOrDigit(text.charAt(start - 1))
              || "_-.".indexOf(text.charAt(start - 1)) >= 0)) {
        start--;
      }
      names.add(text.substring(start, dot + ".go".length()));
    }
    return new ArrayList<>(names);
  }

  private String input(String name) {
    return PlainJson.text(PlainJson.at(json.get("tool_input"), name));
  }

  /** The JSON that has a client show a text to its model. */
  byte[] answer(String client, String text) {
    // Cursor also runs the hooks that were set up for Claude Code.
    if (client.equals("cursor") || !text("cursor_version").isEmpty()) {
      return PlainJson.bytes(PlainJson.of("additional_context", text));
    }
    // Gemini CLI escapes angle brackets, and the model would look for chan&lt;- in the file.
    boolean escaped = client.equals("gemini") && (text.contains("<") || text.contains(">"));
    String shown =
        escaped ? text + "\n(&lt; and &gt; stand for the source's angle brackets.)" : text;
    String event = text("hook_event_name");
    String usual = client.equals("gemini") ? "AfterTool" : "PostToolUse";
    return PlainJson.bytes(
        PlainJson.of(
            "hookSpecificOutput",
            PlainJson.of(
                "hookEventName", event.isEmpty() ? usual : event, "additionalContext", shown)));
  }

  private String text(String name) {
    return PlainJson.text(json.get(name));
  }
}
