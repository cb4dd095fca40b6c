package dev.goplex.it.agents;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.HeldLoad;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.Terminals;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** What clients and people hear while gopls loads. */
@EndToEnd
class ProgressIT {
  private static final String LOADING = "Loading packages...";

  @Test
  void agentHearsOfTheLoadAgainAndAgain(Sandbox sandbox, GoModule go) {
    HeldLoad load = new HeldLoad(sandbox);
    Agent agent = sandbox.agent(go);
    int id =
        agent.submit(
            "tools/call",
            Agent.toolCall("go_workspace").set("_meta", Json.object("progressToken", "t")));

    // gopls says it once, so the second is the daemon's reminder.
    Predicate<JsonNode> loading = message -> message.at("/params/message").asText().equals(LOADING);
    JsonNode first = agent.take("gopls's report", loading);
    JsonNode second = agent.take("a reminder", loading);
    load.release();

    assertThat(second.at("/params/progress").asInt())
        .isGreaterThan(first.at("/params/progress").asInt());
    assertThat(ToolResult.of(agent.reply(id)).answer()).contains("ex.test/m");
  }

  @Test
  void editorsSeeTheLoadEvenIfTheyJoinLate(Sandbox sandbox, GoModule go) {
    HeldLoad load = new HeldLoad(sandbox);
    Editor early = sandbox.editor(go);
    JsonNode begin =
        early.await("$/progress", params -> params.at("/value/message").asText().equals(LOADING));
    Editor late = sandbox.editor(go);

    late.await("$/progress", begin::equals);
    assertThat(sandbox.goplex("status").run().stdout()).contains(go.root() + "  loading");
    load.release();

    for (Editor editor : List.of(early, late)) {
      JsonNode end =
          editor.await(
              "$/progress", params -> params.at("/value/message").asText().startsWith("Finished"));
      assertThat(end.path("token")).isEqualTo(begin.path("token"));
      assertThat(editor.received("window/workDoneProgress/create").toString())
          .contains(begin.path("token").toString());
    }
  }

  @Test
  void editorThatRefusesATokenHearsNothingUnderIt(Sandbox sandbox, GoModule go) {
    Editor editor = sandbox.editor(go, EditorKind.quick().that(EditorKind.Manner.REJECTS));

    editor.await("window/workDoneProgress/create", params -> true);

    assertThat(editor.hover("a/a.go", "F()")).contains("func F() int");
    assertThat(editor.received("$/progress")).isEmpty();
  }

  @Test
  void deadDaemonsProgressAndRegistrationsAreUndone(Sandbox sandbox, GoModule go) {
    HeldLoad load = new HeldLoad(sandbox);
    Editor editor = sandbox.editor(go);
    JsonNode token =
        editor
            .await("$/progress", params -> params.at("/value/message").asText().equals(LOADING))
            .path("token");

    Signals.kill(sandbox.status().daemon().pid());

    editor.await(
        "$/progress", Json.object("token", token, "value", Json.object("kind", "end"))::equals);
    load.release();
    String id = "workspace/didChangeConfiguration";
    editor.await("client/registerCapability", params -> params.findValuesAsText("id").contains(id));

    Signals.kill(sandbox.status().daemon().pid());

    editor.await(
        "client/unregisterCapability", params -> params.findValuesAsText("id").contains(id));
    assertThat(editor.hover("a/a.go", "F()")).contains("func F() int");
  }

  @Test
  void callShowsProgressOnlyOnATerminalAndWipesIt(Sandbox sandbox, GoModule go) {
    HeldLoad load = new HeldLoad(sandbox);
    Command call = sandbox.goplex("call", "go_workspace").in(go);
    Child piped = call.start();
    Child watched =
        Terminals.into(
            sandbox.write("screen", ""), Terminals.on(call, "> '" + sandbox.path("answer") + "'"));

    await("progress")
        .until(
            () ->
                sandbox
                    .read("screen")
                    .matches("(?s).*\r(Loading packages|Waiting for gopls to load)[^\r]* \\d+s.*"));
    load.release();

    assertThat(List.of(watched.awaitExit(), piped.awaitExit())).containsOnly(0);
    assertThat(sandbox.read("screen")).matches("(?s).*\r +\r");
    assertThat(sandbox.read("answer")).contains("ex.test/m").doesNotContain("\r");
    assertThat(piped.stderr()).isEmpty();
  }

  @Test
  void installShowsAClockOnATerminal(Sandbox sandbox) {
    Command install =
        sandbox.command(
            Product.checkout().resolve("scripts/install"),
            "--no-build",
            "--prefix",
            sandbox.path("prefix"));

    assertThat(Terminals.on(install, "").run().orFail().stdout())
        .containsPattern("\rMaking class data archives\\.\\.\\. \\d+s\r\nInstalled goplex");
  }
}
