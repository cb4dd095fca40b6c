package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.HeldCommand;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import org.junit.jupiter.api.Test;

/** The daemon is killed or stopped under attached clients. */
@EndToEnd
class DaemonCrashIT {
  @Test
  void bridgesOutliveTheirDaemonButGoplsDoesNot(Sandbox sandbox, Agent agent, Editor editor) {
    UnsavedDraft draft = new UnsavedDraft(editor);
    draft.assertKept();
    agent.workspace();
    Status.Daemon first = sandbox.status().daemon();

    // Frozen, gopls cannot end of itself.
    Signals.freeze(sandbox, first.engine().pid());
    draft.type();
    int hover = draft.submitHover();
    int search = agent.submit("tools/call", Agent.toolCall("go_search", "query", "a.F"));
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
    assertThat(agent.untaken()).as("answers of a frozen gopls").isEmpty();
    Signals.kill(first.pid());

    Processes.awaitEnd(first.engine().pid());
    draft.assertAnswered(hover);
    assertThat(ToolResult.of(agent.reply(search)).answer()).contains("a/a.go");
    Status.Daemon second = sandbox.status().daemon();
    assertThat(second.clients()).hasSameElementsAs(first.clients());

    // Several times what makes the daemon send the bridge a checkpoint; then changes on top of it.
    String comment = "// " + "x".repeat(10_000) + "\n";
    for (int i = 0; i < 40; i++) {
      editor.edit("a/a.go", 0, 0, comment);
      editor.edit("a/a.go", 0, comment.length(), "");
      draft.type();
      if (i % 5 == 0) {
        draft.assertKept();
      }
    }
    Signals.kill(second.pid());

    editor.replace("a/a.go", "return 1", "return missing");
    editor.awaitDiagnostics(
        "a/a.go", found -> found.mention("missing") && found.version() == editor.version("a/a.go"));
    draft.assertKept();
    assertThat(agent.references("a/a.go", "F")).contains("a/a.go");
    assertThat(agent.untaken()).isEmpty();
    assertThat(editor.untaken()).isEmpty();
  }

  @Test
  void theNextDaemonWithdrawsTheDiagnosticsOfWhatWasMendedMeanwhile(
      Sandbox sandbox, GoModule go, Editor editor) {
    go.write("a/mended.go", "package a\n\nvar _ = lost\n");
    go.write("a/still broken.go", "package a\n\nvar _ = missing\n");
    UnsavedDraft draft = new UnsavedDraft(editor);
    editor.awaitDiagnostics("a/mended.go", found -> found.mention("lost"));
    editor.awaitDiagnostics("a/still broken.go", found -> found.mention("missing"));
    long daemon = sandbox.status().daemon().pid();

    // Frozen, the first daemon cannot tell of the change itself.
    Signals.freeze(sandbox, daemon);
    go.write("a/mended.go", "package a\n");
    Signals.kill(daemon);

    editor.awaitDiagnostics("a/mended.go", Diagnostics::isEmpty);
    draft.assertKept();
    assertThat(editor.received("textDocument/publishDiagnostics"))
        .map(JsonNode::toString)
        .filteredOn(published -> published.contains("broken.go"))
        .isNotEmpty()
        .allMatch(published -> published.contains("missing"));
  }

  @Test
  void stopLetsCallsFinishAndOnlyARequestUndoesIt(
      Sandbox sandbox, GoModule go, Agent agent, Editor editor) {
    agent.workspace();
    HeldCommand command = new HeldCommand(sandbox, go, editor);
    UnsavedDraft draft = new UnsavedDraft(editor);
    Status.Daemon daemon = sandbox.status().daemon();

    Child stop = sandbox.goplex("stop").in(go).start();
    await("the stop to begin").until(() -> sandbox.logs().contains("stopping"));

    JsonNode reply = command.release();
    assertThat(reply.has("result")).as("%s", reply).isTrue();
    assertThat(stop.awaitExit()).isZero();
    Processes.awaitEnd(daemon.engine().pid());
    agent.request("ping", Json.object());
    assertThat(sandbox.status().daemons()).isEmpty();
    await("only the bridges to be left")
        .untilAsserted(
            () ->
                assertThat(sandbox.processes())
                    .extracting(ProcessHandle::pid)
                    .containsExactlyInAnyOrder(agent.pid(), editor.pid()));

    draft.type();
    draft.assertKept();
    assertThat(agent.search("a.F")).contains("a/a.go");
    assertThat(command.runs()).isOne();
  }
}
