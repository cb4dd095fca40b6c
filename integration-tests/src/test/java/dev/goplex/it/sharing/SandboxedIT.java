package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.OfferedEdit;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Clients that may not use the state folder, the port, or any socket. */
@EndToEnd
class SandboxedIT {
  private static final String BAD = "package a\n\nfunc Todo() int\n";

  @Test
  void aPrivateDaemonServesWhereTheStateCannotBeWritten(Sandbox sandbox, GoModule go) {
    forbidTheState(sandbox);
    sandbox.set("TMPDIR", sandbox.folder("tmp").root());
    go.write("b/old.go", "package b\n\nvar Old = absent\n");
    Command hook = sandbox.goplex("hook", "claude");
    ObjectNode event = Json.object("session_id", "one", "cwd", go.root());

    // The start waits only 3 s, and on a busy machine a daemon can take longer to come up.
    Patience.await("a start that reaches the daemon")
        .until(
            () -> {
              hook.run(event.put("hook_event_name", "SessionStart").toString()).orFail();
              Patience.await("the private daemon to end")
                  .until(() -> sandbox.processes().isEmpty());
              return sandbox.files("tmp").stream()
                  .anyMatch(file -> file.getParent().endsWith("conversations"));
            });
    go.write("a/bad.go", BAD);

    assertThat(hook.run(event.put("hook_event_name", "PostToolUse").toString()).stdout())
        .contains("1 new compile error", "missing function body", "1 earlier error");
    Command.Result check = sandbox.goplex("check").in(go).run();
    assertThat(check.stdout()).contains("a/bad.go:3:6: missing function body");
    assertThat(check.exitCode()).isEqualTo(1);
    go.commit();
    assertThat(sandbox.goplex("test").in(go).run().orFail().stderr())
        .contains("since HEAD")
        .doesNotContain("no daemon");
  }

  /** As in Codex's sandbox, where only the workspace and the temporary folder can be written. */
  @Test
  void itBringsItsOwnCachesWhereTheUsersCannotBeWritten(Sandbox sandbox, GoModule go) {
    forbidTheState(sandbox);
    sandbox.set("TMPDIR", sandbox.folder("tmp").root());
    sandbox.set("GOCACHE", sandbox.path("file/go-build"));
    sandbox.set("GOPLSCACHE", sandbox.path("file/gopls"));
    go.write("a/bad.go", BAD);

    assertThat(sandbox.goplex("check").in(go).run().stdout())
        .contains("a/bad.go:3:6: missing function body");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void allToolsWorkWithNoSocketAndEndWithTheClient(Sandbox sandbox, GoModule go) {
    Path jail = sandbox.path("without-sockets");
    sandbox
        .command(
            Outside.program("gcc", "gcc"),
            "-o",
            jail,
            Product.checkout().resolve("integration-tests/src/test/resources/without-sockets.c"))
        .run()
        .orFail();
    go.write("b/b.go", "package b\n\nimport \"ex.test/m/a\"\n\nvar B = a.F()\n");
    go.write("b/w_windows.go", "package b\n\nimport \"ex.test/m/a\"\n\nvar W = a.F()\n");
    Agent agent = sandbox.agent(sandbox.proxy().in(go).through(jail.toString()));

    assertThat(
            agent.request("tools/list", Json.object()).at("/result/tools").findValuesAsText("name"))
        .contains("go_check", "go_diagnostics");
    assertThat(agent.workspace()).contains("ex.test/m", "a private daemon answers");
    assertThat(agent.call("go_file_context", "file", "b/b.go").answer())
        .contains("func F()")
        .doesNotContain("private");
    assertThat(
            agent
                .call(
                    "go_signature",
                    "symbol",
                    "a.F",
                    "parameters",
                    "n int",
                    "arguments",
                    Map.of("n", "absent"))
                .text())
        .contains("would break", "undefined: absent");
    OfferedEdit.firstIn(agent.call("go_rename", "symbol", "a.F", "new_name", "G"))
        .apply(agent)
        .answer();
    assertThat(go.read("b/w_windows.go")).contains("a.G()");
    go.write("b/b.go", "package b\n\nvar B = absent\n");
    assertThat(agent.diagnostics()).contains("2:8-2:14: [Error] undefined: absent");
    go.write("b/b.go", "package b\n");
    assertThat(agent.call("go_check").answer()).startsWith("No compile errors");

    ProcessHandle.of(agent.pid()).orElseThrow().destroyForcibly();
    Patience.await("all to end with the bridge").until(() -> sandbox.processes().isEmpty());
  }

  @Test
  void aDaemonInAnotherNetworkIsNotWaitedFor(Sandbox sandbox, GoModule go) {
    String[] network = {
      "unshare",
      "--net",
      "sh",
      "-c",
      "PATH=$PATH:/usr/sbin:/sbin ip link set lo up && exec \"$@\"",
      "sh"
    };
    assumeTrue(
        sandbox.command("true").through(network).run().exitCode() == 0,
        "cannot make a network namespace");
    sandbox.agent(go).workspace();
    go.write("a/bad.go", BAD);

    assertThat(sandbox.agent(sandbox.proxy().in(go).through(network)).call("go_check").answer())
        .contains("missing function body", "a private daemon answers");
    assertThat(sandbox.status().daemon().clients()).hasSize(1);
  }

  @Test
  void plainGoplsServesWhereNothingCanBeWritten(Sandbox sandbox, GoModule go) {
    forbidTheState(sandbox);
    sandbox.set("TMPDIR", sandbox.path("file/tmp"));
    sandbox.set("GOTMPDIR", sandbox.folder("for-go").root());
    sandbox.set("GOFLAGS", "-mod=mod");
    go.write("go.mod", "module ex.test/m\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.request("tools/list", Json.object()).at("/result/tools")).hasSize(8);
    assertThat(agent.diagnostics()).contains("No diagnostics.", "a private gopls answers");
    go.write("a/bad.go", "package a\n\nvar Bad = absent\n");
    assertThat(agent.diagnostics("a/bad.go"))
        .contains("undefined: absent")
        .doesNotContain("private");
    assertThat(go.read("go.mod")).isEqualTo("module ex.test/m\n");
  }

  @Test
  void anEditorGetsPlainGopls(Sandbox sandbox, GoModule go) {
    forbidTheState(sandbox);
    Editor editor = sandbox.editor(go, EditorKind.full());
    editor.open("a/a.go");

    assertThat(editor.hover("a/a.go", "F()")).contains("func F");
    assertThat(editor.received("window/showMessage"))
        .filteredOn(shown -> shown.toString().contains("private gopls"))
        .hasSize(1);
  }

  private static void forbidTheState(Sandbox sandbox) {
    sandbox.set("GOPLEX_HOME", sandbox.write("file", "").resolve("state"));
  }
}
