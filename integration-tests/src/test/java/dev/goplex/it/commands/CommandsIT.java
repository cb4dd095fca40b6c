package dev.goplex.it.commands;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The commands of {@code goplex}. */
@EndToEnd
class CommandsIT {
  @Test
  void helpAndVersionNeedNoModule(Sandbox sandbox) {
    assertThat(sandbox.goplex("--help").run().orFail().stdout())
        .contains("mcp", "call", "serve", "status", "logs", "stop");
    assertThat(sandbox.goplex("--version").run().orFail().stdout()).contains(Product.VERSION);
  }

  @Test
  void wrongUsageExitsWithTwo(Sandbox sandbox, GoModule go) {
    for (Command wrong :
        List.of(
            sandbox.goplex("nonsense"),
            sandbox.goplex("status", "--nonsense"),
            sandbox.goplex("call"))) {
      Command.Result result = wrong.in(go).run();

      assertThat(result.exitCode()).as("%s", wrong.line()).isEqualTo(2);
      assertThat(result.stdout()).isEmpty();
      assertThat(result.stderr()).isNotEmpty().doesNotContain("\tat ");
    }
  }

  @Test
  void operatingCommandsStartNoDaemon(Sandbox sandbox, GoModule go) {
    sandbox.goplex("status").in(go).run().orFail();
    sandbox.goplex("stop").in(go).run().orFail();
    sandbox.goplex("stop", "--all").run().orFail();

    assertThat(sandbox.status().daemons()).isEmpty();
    assertThat(sandbox.processes()).isEmpty();
  }

  @Test
  void callRunsOneTool(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", "package b\n\nvar X = undefinedName\n");
    Command call = sandbox.goplex("call").in(go);

    assertThat(call.args("go_symbol_references", "file=a/a.go", "symbol=F").run().orFail().stdout())
        .contains(go.path("a/a.go").toString());
    assertThat(call.args("go_diagnostics", "files=b/b.go").run().orFail().stdout())
        .contains("undefinedName");
    assertThat(call.args("go_search", "query=404").run().orFail().stdout())
        .contains("No symbols found");

    Command.Result failed = call.args("go_symbol_references", "file=a/a.go", "symbol=Absent").run();
    assertThat(failed.exitCode()).isEqualTo(1);
    assertThat(failed.stdout() + failed.stderr()).contains("Absent");
    Command.Result unknown = call.args("go_nonsense").run();
    assertThat(unknown.exitCode()).isNotZero();
    assertThat(unknown.stderr()).contains("go_nonsense");
  }

  @Test
  void statusAndLogsDescribeTheDaemon(Sandbox sandbox, GoModule go, Agent agent) {
    agent.workspace();

    Status.Daemon daemon = sandbox.status().daemon();

    assertThat(daemon.root()).isEqualTo(go.root().toString());
    assertThat(daemon.clients()).containsExactly(new Status.Client(Agent.NAME, "mcp"));
    assertThat(
            ProcessHandle.of(daemon.engine().pid())
                .flatMap(ProcessHandle::parent)
                .map(ProcessHandle::pid))
        .contains(daemon.pid());
    assertThat(sandbox.goplex("status").in(go).run().orFail().stdout())
        .contains(daemon.root(), String.valueOf(daemon.port()), String.valueOf(daemon.pid()));
    assertThat(sandbox.goplex("logs").in(go).run().orFail().stdout())
        .contains(String.valueOf(daemon.port()));
  }

  @Test
  void stopEndsThisProjectsDaemonAndStopAllTheRest(Sandbox sandbox, GoModule go) {
    GoModule other = sandbox.module("other");
    sandbox.goplex("call", "go_workspace").in(go).run().orFail();
    Status.Daemon first = sandbox.status().daemon();
    sandbox.goplex("call", "go_workspace").in(other).run().orFail();

    sandbox.goplex("stop").in(go.path("a")).run().orFail();

    assertThat(sandbox.status().daemon().root()).isEqualTo(other.root().toString());
    Processes.awaitEnd(first.pid());
    Processes.awaitEnd(first.engine().pid());

    sandbox.goplex("stop", "--all").run().orFail();

    assertThat(sandbox.status().daemons()).isEmpty();
    await("all processes to end").until(() -> sandbox.processes().isEmpty());
  }

  @Test
  void serveRunsTheDaemonInTheForeground(Sandbox sandbox, GoModule go) {
    Child serve = sandbox.goplex("serve").in(go).start();
    await("the daemon").until(() -> !sandbox.status().daemons().isEmpty());

    assertThat(sandbox.agent(go).workspace()).contains("ex.test/m");
    Status.Daemon daemon = sandbox.status().daemon();
    Command.Result second = sandbox.goplex("serve").in(go).run();
    assertThat(second.exitCode()).isEqualTo(1);
    assertThat(second.stderr()).contains("already");

    serve.process().toHandle().destroy();

    serve.awaitExit();
    Processes.awaitEnd(daemon.pid());
    Processes.awaitEnd(daemon.engine().pid());
  }
}
