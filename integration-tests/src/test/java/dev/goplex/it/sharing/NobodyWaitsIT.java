package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Signals;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * One client's slow work holds up no other, and a daemon that hangs holds up no bridge for ever.
 */
@EndToEnd
class NobodyWaitsIT {
  @Test
  void aGeneratorHoldsUpNoHover(Sandbox sandbox, GoModule go) {
    go.script("gen/hold.sh", "touch started; while [ ! -e released ]; do sleep 0.05; done");
    go.write("gen/gen.go", "package gen\n\n//go:generate ./hold.sh\n");
    Editor generating = sandbox.editor(go);
    Editor hovering = sandbox.editor(go);
    hovering.open("a/a.go");

    int command =
        generating.submit(
            "workspace/executeCommand",
            Json.object(
                "command",
                "gopls.generate",
                "arguments",
                List.of(Json.object("Dir", generating.uri("gen"), "Recursive", false))));
    Patience.await("the generator to start").until(() -> Files.exists(go.path("gen/started")));

    assertThat(hovering.hover("a/a.go", "F()")).contains("func F");
    go.write("gen/released", "");
    assertThat(generating.reply(command).has("error")).isFalse();
  }

  @Test
  void aBridgeGivesUpAWriteThatNobodyReads(Sandbox sandbox, GoModule go) {
    Editor editor = sandbox.editor(go);
    editor.open("a/a.go");
    editor.hover("a/a.go", "F()");
    long daemon = sandbox.status().daemon().pid();
    Signals.freeze(sandbox, daemon);

    // The second write returns only once the bridge has given up the first, and reads again.
    String large = "package a\n\n// " + "x".repeat(15 << 20) + "\n";
    editor.open("a/large.go", large);
    editor.change("a/large.go", "package a\n\n// " + "y".repeat(1 << 20) + "\n");
    editor.close("a/large.go");
    Signals.kill(daemon);

    Patience.await("a hover from the next daemon")
        .until(
            () ->
                editor
                    .request("textDocument/hover", editor.at("a/a.go", "F()"))
                    .toString()
                    .contains("func F"));
  }
}
