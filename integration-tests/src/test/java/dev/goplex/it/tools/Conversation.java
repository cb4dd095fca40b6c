package dev.goplex.it.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.time.Duration;

/** One conversation of Claude Code. Its hooks run in the home folder, and name the project. */
record Conversation(Sandbox sandbox, Folder folder, String id) {
  private static final Duration START_LIMIT = Duration.ofSeconds(3);

  ObjectNode event(String name) {
    return Json.object("session_id", id, "cwd", folder.root(), "hook_event_name", name);
  }

  void begin() {
    assertThat(run(sandbox.goplex("hook", "claude"), event("SessionStart"))).isEmpty();
  }

  /** Repeats a start that gave up on the daemon, as one may on a busy machine. */
  void beginUntilAnswered() {
    Patience.await("a start that the daemon answers")
        .until(
            () -> {
              long begun = System.nanoTime();
              begin();
              return System.nanoTime() - begun < START_LIMIT.toNanos();
            });
  }

  String afterEdit(String file) {
    return after(
        event("PostToolUse").set("tool_input", Json.object("file_path", folder.path(file))));
  }

  String afterCommand(String command) {
    return after(event("PostToolUseFailure").set("tool_input", Json.object("command", command)));
  }

  String after(ObjectNode event) {
    String output =
        run(sandbox.goplex("hook", "claude").with("GOPLEX_HOOK_DEADLINE", "50s"), event);
    assertThat(output.getBytes(UTF_8).length).isLessThan(2000);
    return output.isEmpty()
        ? ""
        : Json.parse(output).at("/hookSpecificOutput/additionalContext").asText();
  }

  static String run(Command hook, JsonNode event) {
    return hook.run(event.toString()).orFail().stdout();
  }
}
