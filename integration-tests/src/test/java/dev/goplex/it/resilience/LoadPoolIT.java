package dev.goplex.it.resilience;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LoadCount;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Toolchain;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The pool under strain: too little memory, a go command that hangs, and no quiet moment. */
@EndToEnd
class LoadPoolIT {
  @Test
  void pastTheBudgetIdleLoadsGoAndTheWorkStays(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_MEMORY_BUDGET", "1MB");
    go.write("a/a_windows.go", "package a\n\nvar _ = F()\n");
    Agent agent = sandbox.agent(go);
    assertThat(agent.references("a/a.go", "F")).contains("a_windows.go");
    Command status = sandbox.goplex("status");
    assertThat(status.run().orFail().stdout())
        .contains("other build: GOOS=windows", "a/a_windows.go", "go_symbol_references");

    Patience.await("the other build to go")
        .until(() -> sandbox.logs().contains("; dropping " + go.root() + " (other build"));

    assertThat(status.run().orFail().stdout())
        .contains("the work needs more than the memory-budget of 1 MB")
        .doesNotContain("other build");
    assertThat(sandbox.logs()).containsOnlyOnce("the work needs the loads that are left");
    assertThat(agent.call("go_references", "symbol", "F").answer()).contains("a_windows.go");
    assertThat(LoadCount.reasons(sandbox, go))
        .hasSize(3)
        .filteredOn(reason -> reason.startsWith("main"))
        .hasSize(1);
  }

  @Test
  void aListingThatHangsIsNamedAndEndsWithARestartOrTheDaemon(Sandbox sandbox, GoModule go) {
    sandbox.delete("bin/go");
    sandbox.script(
        "bin/go",
        "case \"$*\" in *-deps*) [ ! -e hang ] || { echo $$ >> '%s'; sleep 1000; } ;; esac\nexec '%s' \"$@\""
            .formatted(sandbox.write("hung", ""), Toolchain.go()));
    go.write("hang", "");
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_workspace").error())
        .contains("has waited", "`go list`", "goplex restart");

    int waiting = agent.submit("tools/call", Agent.toolCall("go_search", "query", "F"));
    go.delete("hang");
    sandbox.goplex("restart").in(go).run().orFail();
    assertThat(ToolResult.of(agent.reply(waiting)).answer()).contains("a/a.go");

    go.write("hang", "");
    go.write("go.mod", go.read("go.mod") + "// changed\n");
    long before = sandbox.read("hung").lines().count();
    Patience.await("a listing ahead").until(() -> sandbox.read("hung").lines().count() > before);
    Signals.kill(sandbox.status().daemon().pid());
    Patience.await("only the bridge to be left").until(() -> sandbox.processes().size() == 1);
  }

  @Test
  void goplsIsRenewedUnderCallsThatNeverPause(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.agent(go);
    UnsavedDraft draft = new UnsavedDraft(sandbox.editor(go));
    AtomicInteger round = new AtomicInteger();

    Patience.await("a renewal")
        .until(
            () -> {
              go.write("a/b.go", "package a\n\nvar _ = missing" + round.incrementAndGet() + "\n");
              go.write("go.mod", GoModule.goMod("ex.test/m") + "// " + round + "\n");
              assertThat(agent.diagnostics()).contains("missing" + round);
              return sandbox.logs().contains("sessions that have ended");
            });

    draft.assertKept();
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }
}
