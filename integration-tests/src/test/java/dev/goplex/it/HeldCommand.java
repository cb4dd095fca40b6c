package dev.goplex.it;

import static dev.goplex.harness.Patience.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** An editor's {@code go generate} that has begun, and goes on until it is released. */
final class HeldCommand {
  private final Sandbox sandbox;
  private final Editor editor;
  private final int id;

  HeldCommand(Sandbox sandbox, GoModule go, Editor editor) {
    this.sandbox = sandbox;
    this.editor = editor;
    Path script =
        sandbox.script(
            "generator",
            "echo run >> '%s'\nwhile [ -e '%s' ]; do sleep 0.1; done"
                .formatted(sandbox.write("runs", ""), sandbox.write("held", "")));
    go.write("gen/gen.go", "package gen\n\n//go:generate " + script + "\n");
    JsonNode argument = Json.object("Dir", editor.uri("gen"), "Recursive", false);
    id =
        editor.submit(
            "workspace/executeCommand",
            Json.object("command", "gopls.generate", "arguments", List.of(argument)));
    await("the generator to run").until(() -> runs() > 0);
  }

  /** Lets the generator end, and gives the whole reply. */
  JsonNode release() {
    sandbox.delete("held");
    return editor.reply(id);
  }

  long runs() {
    return sandbox.read("runs").lines().count();
  }
}
