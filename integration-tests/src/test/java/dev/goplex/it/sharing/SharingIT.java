package dev.goplex.it.sharing;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Loopback;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Who shares a daemon, and who does not. */
@EndToEnd
class SharingIT {
  @Test
  void tenBridgesStartedAtOnceShareOneGopls(Sandbox sandbox, GoModule go) {
    for (int i = 0; i < 10; i++) {
      go.write("p" + i + "/p.go", "package p\n\nfunc Own" + i + "() {}\n");
    }
    List<Agent> agents =
        IntStream.range(0, 10)
            .mapToObj(i -> sandbox.launch(sandbox.proxy().in(go.path("p" + i))))
            .toList();
    List<Integer> ids = new ArrayList<>();
    for (Agent agent : agents) {
      agent.initialize(Agent.NEWEST_LEGACY);
      ids.add(agent.submit("tools/call", Agent.toolCall("go_file_context", "file", "p.go")));
    }

    for (int i = 0; i < 10; i++) {
      assertThat(ToolResult.of(agents.get(i).reply(ids.get(i))).answer())
          .contains("ex.test/m/p" + i);
    }
    Status.Daemon daemon = sandbox.status().daemon();
    assertThat(daemon.clients()).hasSize(10);
    List<Long> expected = new ArrayList<>(List.of(daemon.pid(), daemon.engine().pid()));
    agents.forEach(agent -> expected.add(agent.pid()));
    await("no other process")
        .untilAsserted(
            () ->
                assertThat(sandbox.processes())
                    .filteredOn(process -> !Processes.commandLine(process).contains("goplex-guard"))
                    .extracting(ProcessHandle::pid)
                    .isSubsetOf(expected));
  }

  @Test
  void eachProjectGetsItsOwnDaemon(Sandbox sandbox) {
    Map<Agent, GoModule> agents = new HashMap<>();
    for (String name : List.of("red", "green", "blue")) {
      GoModule go = sandbox.module(name);
      agents.put(sandbox.agent(go), go);
      agents.put(sandbox.agent(go), go);
    }

    agents.forEach(
        (agent, go) ->
            assertThat(agent.search("a.F").lines().filter(line -> line.contains("a.go")))
                .singleElement()
                .asString()
                .contains(go.path("a/a.go").toString()));
    List<Status.Daemon> daemons = sandbox.status().daemons();
    assertThat(daemons).hasSize(3).allSatisfy(daemon -> assertThat(daemon.clients()).hasSize(2));
    assertThat(daemons).extracting(Status.Daemon::port).doesNotHaveDuplicates();
  }

  @Test
  void symlinksAndOtherTemporaryFoldersLeadToTheSameDaemon(Sandbox sandbox, GoModule go) {
    Path link = sandbox.link("links/to m", go.root());
    Path goplsLink = sandbox.link("links/gopls", Toolchain.gopls());
    List<Command> ways =
        List.of(
            sandbox.proxy().in(go).with("XDG_RUNTIME_DIR", sandbox.folder("run").root()),
            sandbox.proxy().in(link).with("PWD", link).with("TMPDIR", sandbox.folder("tmp").root()),
            sandbox.goplex("mcp", "--dir", link, "-gopls", goplsLink));

    for (Command way : ways) {
      Agent agent = sandbox.agent(way);
      assertThat(agent.references("a/a.go", "F")).contains(go.path("a/a.go").toString());
      assertThat(agent.references(link.resolve("a/a.go"), "F"))
          .contains(go.path("a/a.go").toString());
    }
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  @Test
  void portIsStableAndTheNextIsTakenWhenItIsHeld(Sandbox sandbox, GoModule go) throws IOException {
    int derived = startAndStop(sandbox, go);
    assertThat(derived).as("below the ephemeral ports").isBetween(1024, 32767);
    assertThat(startAndStop(sandbox, go)).isEqualTo(derived);

    try (ServerSocket squatter = new ServerSocket(derived, 5, Loopback.ADDRESS)) {
      assertThat(sandbox.agent(go).workspace()).contains("ex.test/m");
      assertThat(sandbox.agent(go).workspace()).contains("ex.test/m");
      assertThat(sandbox.status().daemon().port()).isNotEqualTo(squatter.getLocalPort());
    }
  }

  @Test
  void replacedGoplsStartsANewGeneration(Sandbox sandbox, GoModule go) {
    String wrapper = "exec '" + Toolchain.gopls() + "' \"$@\"";
    Command proxy = sandbox.proxy("-gopls", sandbox.script("mine/gopls", wrapper)).in(go);
    Agent old = sandbox.agent(proxy);
    assertThat(old.workspace()).contains("ex.test/m");
    long oldDaemon = sandbox.status().daemon().pid();

    sandbox.script("mine/new", ": > '" + sandbox.path("new-ran") + "'\n" + wrapper);
    sandbox.move("mine/new", "mine/gopls");

    assertThat(sandbox.agent(proxy).workspace()).contains("ex.test/m");
    assertThat(sandbox.path("new-ran")).exists();
    assertThat(sandbox.status().daemons()).anyMatch(daemon -> daemon.pid() != oldDaemon);
    assertThat(old.search("a.F")).contains("a/a.go");
  }

  private static int startAndStop(Sandbox sandbox, GoModule go) {
    sandbox.goplex("call", "go_workspace").in(go).run().orFail();
    Status.Daemon daemon = sandbox.status().daemon();
    sandbox.goplex("stop").in(go).run().orFail();
    Processes.awaitEnd(daemon.pid());
    return daemon.port();
  }
}
