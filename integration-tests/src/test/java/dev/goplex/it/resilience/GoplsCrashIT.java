package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.HeldCommand;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** gopls dies, hangs or is renewed under attached clients. */
@EndToEnd
class GoplsCrashIT {
  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
  void readsInFlightAreAnsweredOnceAndUnsavedTextIsRestored(
      Sandbox sandbox, GoModule go, Agent agent, Editor editor) {
    UnsavedDraft onTcp =
        new UnsavedDraft(
            sandbox.connect(sandbox.lspPort(go), EditorKind.quick()).initialize(go.root()));
    onTcp.assertKept();
    UnsavedDraft draft = new UnsavedDraft(editor);
    draft.assertKept();
    agent.workspace();
    Status.Daemon before = sandbox.status().daemon();

    Signals.freeze(sandbox, before.engine().pid());
    draft.type();
    int hover = draft.submitHover();
    int search = agent.submit("tools/call", Agent.toolCall("go_search", "query", "a.F"));
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
    assertThat(agent.untaken()).as("answers of a frozen gopls").isEmpty();
    Signals.kill(before.engine().pid());

    draft.assertAnswered(hover);
    assertThat(ToolResult.of(agent.reply(search)).answer()).contains("a/a.go");
    editor.await("window/showMessage", shown -> shown.toString().contains("unsaved text is kept"));
    assertThat(sandbox.logs()).contains("(pid " + before.engine().pid() + ")");
    Status.Daemon after = sandbox.status().daemon();
    assertThat(after.pid()).isEqualTo(before.pid());

    onTcp.assertKept();

    sandbox.goplex("restart").in(go).run().orFail();

    Processes.awaitEnd(after.engine().pid());
    draft.type();
    draft.assertKept();
    assertThat(agent.references("a/a.go", "F")).contains("a/a.go");
    assertThat(sandbox.status().daemon().pid()).isEqualTo(before.pid());
    assertThat(agent.untaken()).isEmpty();
    assertThat(editor.untaken()).isEmpty();
  }

  @Test
  void commandIsNotRunAgainWhateverDies(Sandbox sandbox, GoModule go, Editor editor) {
    List<ToLongFunction<Status.Daemon>> victims =
        List.of(daemon -> daemon.engine().pid(), Status.Daemon::pid);
    for (ToLongFunction<Status.Daemon> victim : victims) {
      HeldCommand command = new HeldCommand(sandbox, go, editor);
      Status.Daemon daemon = sandbox.status().daemon();

      Signals.kill(victim.applyAsLong(daemon));
      Processes.awaitEnd(daemon.engine().pid());

      assertThat(command.release().at("/error/message").asText()).containsAnyOf("gopls", "daemon");
      assertThat(editor.hover("a/a.go", "F()")).contains("func F() int");
      assertThat(command.runs()).isOne();
    }
    assertThat(editor.untaken()).isEmpty();
  }

  @Test
  void hungGoplsIsReplaced(Sandbox sandbox, Agent agent) {
    agent.workspace();
    long hung = sandbox.status().daemon().engine().pid();
    Signals.freeze(sandbox, hung);

    int search = agent.submit("tools/call", Agent.toolCall("go_search", "query", "a.F"));

    Processes.awaitEnd(hung);
    assertThat(ToolResult.of(agent.reply(search)).answer()).contains("a/a.go");
    assertThat(sandbox.logs()).contains("gopls stopped answering");
  }

  @Test
  void crashLoopBacksOffSaysWhyAndEndsOnceMended(Sandbox sandbox, GoModule go) {
    Path gopls =
        sandbox.script(
            "mine/gopls",
            """
            if [ "$1" = serve ] && [ -e '%s' ]; then
              echo start >> '%s'; echo 'panic: out of gophers' >&2; exit 2
            fi
            exec '%s' "$@"
            """
                .formatted(sandbox.path("broken"), sandbox.path("starts"), Toolchain.gopls()));
    Agent agent = sandbox.agent(sandbox.proxy("-gopls", gopls).in(go));
    UnsavedDraft draft =
        new UnsavedDraft(sandbox.editor(sandbox.lsp("-gopls", gopls).in(go), EditorKind.quick()));
    draft.assertKept();
    agent.workspace();

    sandbox.write("broken", "");
    Signals.kill(sandbox.status().daemon().engine().pid());

    int calls = 40;
    for (int i = 0; i < calls; i++) {
      assertThat(agent.call("go_search", "query", "a.F").error()).contains("out of gophers");
    }
    draft.type();
    assertThat(draft.editor.reply(draft.submitHover()).at("/error/message").asText())
        .contains("out of gophers");
    draft.editor.await("window/showMessage", shown -> shown.toString().contains("out of gophers"));
    assertThat(sandbox.logs()).contains("out of gophers");
    assertThat(sandbox.read("starts").lines().count()).isBetween(3L, calls / 4L);

    sandbox.delete("broken");

    await("recovery").until(() -> !agent.call("go_search", "query", "a.F").isError());
    draft.assertKept();
  }
}
