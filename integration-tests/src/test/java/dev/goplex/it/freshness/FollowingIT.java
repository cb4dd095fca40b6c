package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LoadCount;
import dev.goplex.fixtures.Loopback;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Unchecked;
import java.util.List;
import org.junit.jupiter.api.Test;

/** gopls follows changes without a new load, and is told of them before anyone asks. */
@EndToEnd
class FollowingIT {
  @Test
  void changesOfPackagesCostNoLoad(Sandbox sandbox, GoModule go) {
    go.write("r/r.go", "package r\n\nimport _ \"container/ring\"\n");
    Agent agent = sandbox.agent(go);
    assertThat(agent.search("'ring.Ring.Move")).contains("container/ring");

    go.write("r/r.go", "package r\n");
    assertThat(agent.search("'ring.Ring.Move")).isEqualTo("No symbols found.");
    go.write("n/n.go", "package n\n\nvar Fresh = broken\n");
    assertThat(agent.diagnostics()).contains("n/n.go");
    go.move("n", "moved");
    assertThat(agent.diagnostics()).contains("moved/n.go").doesNotContain("/n/n.go");
    go.write("moved/n.go", "//go:build off\n\npackage n\n\nvar Fresh = 1\n");
    go.write("r/r.go", "package r\n\nimport \"ex.test/m/moved\"\n\nvar _ = n.Fresh\n");
    assertThat(agent.diagnostics()).contains("could not import ex.test/m/moved");
    go.write(
        "moved/n.go", "package n\n\nimport _ \"embed\"\n\n//go:embed t.txt\nvar Fresh string\n");
    assertThat(agent.diagnostics()).contains("t.txt").doesNotContain("could not import");
    go.write("moved/t.txt", "");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");

    assertThat(LoadCount.count(sandbox)).isEqualTo(1);
  }

  @Test
  void aPackageWhoseImportsHaveChangedIsStillDiagnosed(GoModule go, Agent agent) {
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");

    for (String imported : List.of("errors", "unicode", "cmp")) {
      go.write(
          "a/a.go",
          "package a\n\nimport _ \"" + imported + "\"\n\nvar _ = " + imported + "IsMissing\n");

      assertThat(agent.diagnostics()).contains(imported + "IsMissing");
    }
  }

  @Test
  void aFixChangesNoLaterAnswer(Sandbox sandbox, GoModule go) {
    go.write("a/self.go", "package a\n\nfunc Self(x int) int {\n\tx = x\n\treturn x\n}\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_fix", "file", "a/self.go").answer())
        .contains("Remove self-assignment");

    Agent plain = sandbox.agent(sandbox.plainGopls().in(go));
    assertThat(agent.diagnostics("a/self.go")).isEqualTo(plain.diagnostics(go.path("a/self.go")));
  }

  @Test
  void anIdleDaemonWorksAheadButASleepingOneDoesNot(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.agent(go);
    agent.diagnostics();

    go.write("go.mod", GoModule.goMod("ex.test/renamed"));
    Patience.await("a load that nobody asked for").until(() -> LoadCount.count(sandbox) == 2);

    Agent drowsy =
        sandbox.agent(
            sandbox
                .proxy("-port", Unchecked.get(Loopback::freePort))
                .in(go)
                .with("GOPLEX_HIBERNATE_AFTER", "1s"));
    drowsy.diagnostics();
    Patience.await("gopls to sleep although files keep changing")
        .until(
            () -> {
              go.write("a/busy.go", "package a // " + System.nanoTime() + "\n");
              return sandbox.logs().contains("sleeps until the next request");
            });
  }

  @Test
  void goplsIsRenewedOnceItKeepsTheMemoryOfManyLoads(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.agent(go);
    for (int load = 0; load <= 20; load++) {
      go.write("go.mod", GoModule.goMod("ex.test/m") + "// " + load + "\n");
      agent.workspace();
    }

    Patience.await("a renewal").until(() -> sandbox.logs().contains("sessions that have ended"));
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }
}
