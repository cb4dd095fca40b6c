package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.fixtures.Loopback;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The project, the state folder or the port is not as the daemon left it. */
@EndToEnd
class DamageIT {
  @Test
  void projectFolderIsDeletedAndMadeAgain(Sandbox sandbox, GoModule go, Agent agent) {
    agent.workspace();
    long daemon = sandbox.status().daemon().pid();

    go.delete(".");
    assertThat(agent.call("go_search", "query", "a.F").error()).contains("no go.mod");

    for (String name : List.of("Second", "Third")) {
      go.write("go.mod", GoModule.goMod("ex.test/m"));
      go.write(name + "/b.go", "package b\n\nfunc " + name + "() {}\n");
      assertThat(agent.search("b.")).contains(name + "/b.go").doesNotContain("a/a.go");
      go.delete(".");
    }

    agent.close();
    Processes.awaitEnd(daemon);
  }

  @Test
  void editorKeepsItsTextThroughANewProjectFolder(Sandbox sandbox, GoModule go) {
    UnsavedDraft draft = new UnsavedDraft(sandbox.editor(go));
    draft.assertKept();

    go.delete(".");
    draft.editor.reply(draft.submitHover());
    sandbox.module("m").write("a/b.go", "package a\n\nvar _ = F()\n");

    draft.type();
    draft.assertKept();
    assertThat(draft.editor.references("a/a.go", "F()").toString()).contains("a/b.go");
  }

  @Test
  void stateFolderIsDeleted(Sandbox sandbox, GoModule go, Agent agent) {
    agent.workspace();
    Status.Daemon first = sandbox.status().daemon();

    // The daemon may write a file while rm is at work.
    await("the deletion")
        .until(() -> sandbox.command("rm", "-rf", sandbox.state()).run().exitCode() == 0);
    go.write("a/b.go", "package a\n\nfunc Later() {}\n");

    assertThat(agent.search("Later")).contains("a/b.go");
    assertThat(sandbox.agent(go).search("Later")).contains("a/b.go");
    Processes.awaitEnd(first.pid());
    Processes.awaitEnd(first.engine().pid());
    assertThat(agent.references("a/b.go", "Later")).contains("a/b.go");
    assertThat(sandbox.status().daemon().clients()).hasSize(2);
  }

  @Test
  void stateFolderIsFull(Sandbox sandbox, GoModule go) {
    sandbox.folder("state");
    String mount = "mount -t tmpfs -o size=256k,nr_inodes=64,mode=700 tmpfs \"$GOPLEX_HOME\"";
    assumeTrue(
        sandbox.command("sh", "-c", "unshare -rm " + mount).run().exitCode() == 0,
        "this system lets no user mount a tmpfs in a namespace");
    String fill = "cat /dev/zero > \"$GOPLEX_HOME/filler\" 2>/dev/null";
    // The sandbox cannot see these daemons' records, so they have to go by themselves.
    sandbox.set("GOPLEX_EXIT_AFTER", "1s");
    sandbox.set("TMPDIR", sandbox.folder("tmp").root());
    Function<String, Agent> after =
        script ->
            sandbox.agent(
                sandbox
                    .proxy()
                    .in(go)
                    .through(
                        "unshare",
                        "-rm",
                        "sh",
                        "-c",
                        mount + " || exit; " + script + "; exec \"$0\""));

    assertThat(after.apply(fill).workspace())
        .contains("ex.test/m", sandbox.state().toString(), "No space left", "GOPLEX_HOME");

    Agent agent = after.apply("true");
    assertThat(agent.workspace()).contains("ex.test/m").doesNotContain("private");
    sandbox
        .command("sh", "-c", fill + "; i=0; while touch \"$GOPLEX_HOME/f$i\"; do i=$((i+1)); done")
        .with("GOPLEX_HOME", "/proc/" + agent.pid() + "/root" + sandbox.state())
        .run();
    go.write("a/b.go", "package a\n\nfunc Later() {}\n");
    assertThat(agent.search("Later")).contains("a/b.go");
  }

  @Test
  void recordIsDamagedOrNamesAStranger(Sandbox sandbox, GoModule go) throws IOException {
    Command call = sandbox.goplex("call", "go_workspace").in(go);
    call.run().orFail();
    Status.Daemon first = sandbox.status().daemon();
    Path record = sandbox.stateFiles(".record").get(0);
    String sound = Files.readString(record);

    Files.writeString(record, "\0{damaged");
    call.run().orFail();
    assertThat(sandbox.status().daemon().pid()).isEqualTo(first.pid());

    Signals.kill(first.pid());
    Child stranger = sandbox.command("cat").start();
    String reused = sound.replaceFirst("\\b" + first.pid() + "\\b", "" + stranger.process().pid());
    assertThat(reused).isNotEqualTo(sound);
    Files.writeString(record, reused);
    assertThat(sandbox.goplex("stop").in(go).run().orFail().stdout()).contains("not running");
    call.run().orFail();
    assertThat(stranger.process().isAlive()).isTrue();

    Signals.kill(sandbox.status().daemon().pid());
    Files.writeString(record, sound.substring(0, sound.length() / 2));
    assertThat(call.run().orFail().stdout()).contains("ex.test/m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "220 another service is ready\r\n"})
  void foreignProgramTakesTheRecordedPort(
      String greeting, Sandbox sandbox, GoModule go, Agent agent) throws IOException {
    agent.workspace();
    Status.Daemon first = sandbox.status().daemon();
    Signals.kill(first.pid());

    try (ServerSocket foreign = new ServerSocket()) {
      await("the port to be free")
          .ignoreExceptions()
          .untilAsserted(() -> new ServerSocket(first.port(), 5, Loopback.ADDRESS).close());
      foreign.bind(new InetSocketAddress(Loopback.ADDRESS, first.port()));
      foreign.setSoTimeout((int) Patience.LIMIT.toMillis());
      int search = agent.submit("tools/call", Agent.toolCall("go_search", "query", "a.F"));
      try (Socket visitor = foreign.accept()) {
        visitor.getOutputStream().write(greeting.repeat(20).getBytes(UTF_8));

        assertThat(ToolResult.of(agent.reply(search)).answer()).contains("a/a.go");
      }
      assertThat(sandbox.status().daemon().port()).isNotEqualTo(first.port());
    }
  }
}
