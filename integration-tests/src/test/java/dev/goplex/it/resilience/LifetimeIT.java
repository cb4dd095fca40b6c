package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A bridge goes with its client; the daemon stays. */
@EndToEnd
class LifetimeIT {
  @Test
  @EnabledOnOs(OS.LINUX)
  void daemonSurvivesAKillOfItsStartersGroup(Sandbox sandbox, GoModule go) {
    Agent starter = sandbox.agent(sandbox.proxy().in(go).through("setsid"));
    starter.workspace();
    Status.Daemon daemon = sandbox.status().daemon();

    sandbox.command("sh", "-c", "kill -KILL -" + starter.pid()).run().orFail();
    starter.server().awaitExit();

    assertStillServes(daemon, sandbox, go);
  }

  @Test
  void daemonSurvivesAKillOfItsStartersTree(Sandbox sandbox, GoModule go, Agent starter) {
    starter.workspace();
    Status.Daemon daemon = sandbox.status().daemon();

    ProcessHandle bridge = starter.server().process().toHandle();
    bridge.descendants().forEach(ProcessHandle::destroyForcibly);
    bridge.destroyForcibly();
    starter.server().awaitExit();

    assertStillServes(daemon, sandbox, go);
  }

  @Test
  void bridgeExitsWhenItsInputEnds(Sandbox sandbox, GoModule go, Agent agent) {
    agent.workspace();
    Status.Daemon daemon = sandbox.status().daemon();
    int last = agent.submit("tools/call", Agent.toolCall("go_workspace"));

    agent.close();

    assertThat(agent.server().awaitExit()).isZero();
    assertThat(ToolResult.of(agent.reply(last)).answer()).contains("ex.test/m");
    await("the client to be gone").until(() -> sandbox.status().daemon().clients().isEmpty());
    assertStillServes(daemon, sandbox, go);
  }

  @Test
  void bridgeExitsWhenItsParentDiesThoughItsInputStaysOpen(Sandbox sandbox, GoModule go) {
    // The inner shell is the parent, and cat goes on holding the pipe.
    String parent = "echo $$ > ../parent; \"$0\"; :";
    Agent agent =
        sandbox.agent(
            sandbox.proxy().in(go).through("sh", "-c", "cat | sh -c \"$0\" \"$1\"", parent));
    agent.workspace();
    ProcessHandle shell =
        ProcessHandle.of(Long.parseLong(sandbox.read("parent").strip())).orElseThrow();
    long bridge = shell.children().findFirst().orElseThrow().pid();

    shell.destroyForcibly();

    Processes.awaitEnd(bridge);
    assertThat(agent.server().process().isAlive()).as("the holder of the pipe").isTrue();
  }

  private static void assertStillServes(Status.Daemon before, Sandbox sandbox, GoModule go) {
    assertThat(sandbox.agent(go).search("a.F")).contains("a/a.go");
    Status.Daemon after = sandbox.status().daemon();
    assertThat(after.pid()).isEqualTo(before.pid());
    assertThat(after.engines()).isEqualTo(before.engines());
  }
}
