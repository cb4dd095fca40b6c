package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Loopback;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code gopls-mcp-proxy} has the flags and the messages of the tool that it replaces. */
@EndToEnd
class DropInIT {
  @Test
  void secondVerboseBridgeSaysWhereTheDaemonRuns(Sandbox sandbox, GoModule go) {
    Agent first = sandbox.agent(sandbox.proxy("-v").in(go));
    assertThat(first.workspace()).contains("ex.test/m");
    Agent verbose = sandbox.agent(sandbox.proxy("-v").in(go));
    Agent quiet = sandbox.agent(sandbox.proxy("mcp").in(go));
    Agent silenced = sandbox.agent(sandbox.proxy("-v=false").in(go));
    for (Agent agent : List.of(verbose, quiet, silenced)) {
      assertThat(agent.workspace()).contains("ex.test/m");
      agent.close();
    }

    int port = sandbox.status().daemon().port();
    assertThat(verbose.server().stderr().lines())
        .contains("gopls-mcp-proxy: daemon already running at http://localhost:" + port);
    assertThat(first.server().stderr()).doesNotContain("already running");
    assertThat(quiet.server().stderr()).isEmpty();
    assertThat(silenced.server().stderr()).isEmpty();
  }

  @Test
  void flagsAreParsedAsGoParsesThem(Sandbox sandbox, GoModule go) throws IOException {
    int port = Loopback.freePort();
    Path gopls = Toolchain.gopls();
    List<Command> spellings =
        List.of(
            sandbox.proxy("-port", port, "-gopls", gopls),
            sandbox.proxy("-port=" + port, "-gopls=" + gopls, "-v=true"),
            sandbox.proxy("--port", port, "--gopls=" + gopls, "mcp"),
            sandbox.proxy("mcp", "--port=" + port, "-gopls", gopls),
            sandbox.goplex("mcp", "-port", port, "-gopls", gopls));

    for (Command spelling : spellings) {
      Agent agent = sandbox.agent(spelling.in(go).with("PATH", sandbox.pathWithout("gopls")));
      assertThat(agent.workspace()).as("%s", spelling.line()).contains("ex.test/m");
    }

    Status.Daemon daemon = sandbox.status().daemon();
    assertThat(daemon.port()).isEqualTo(port);
    assertThat(daemon.clients()).hasSameSizeAs(spellings);
  }

  @Test
  void explicitPortSharesOneDaemonBetweenProjects(Sandbox sandbox) throws IOException {
    int port = Loopback.freePort();
    Agent one = sandbox.agent(sandbox.proxy("-port", port).in(sandbox.module("one")));
    Agent two = sandbox.agent(sandbox.proxy("-port", port).in(sandbox.module("two")));

    assertThat(one.workspace()).contains("ex.test/one").doesNotContain("ex.test/two");
    assertThat(two.workspace()).contains("ex.test/two").doesNotContain("ex.test/one");
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-nonsense", "-port", "-port=many", "-port=70000", "-gopls"})
  void badFlagIsAUsageError(String flag, Sandbox sandbox, GoModule go) {
    Command.Result result = sandbox.proxy(flag).in(go).run();

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.stdout()).isEmpty();
    assertThat(result.stderr()).contains(flag.replaceAll("=.*", "")).doesNotContain("\tat ");
  }

  @Test
  void jvmWarningsDoNotReachStdout(Sandbox sandbox, GoModule go) {
    // Asking for large pages where there are none makes the JVM warn, by default on stdout.
    Agent agent =
        sandbox.agent(sandbox.proxy().in(go).with("JAVA_TOOL_OPTIONS", "-XX:+UseLargePages"));

    assertThat(agent.workspace()).contains("ex.test/m");
    agent.close();
  }
}
