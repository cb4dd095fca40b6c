package dev.goplex.it.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.goplex.fixtures.LinuxProcess;
import dev.goplex.fixtures.PortOpenings;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Scanner;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;

/** What macOS runs: Linux's own ways are turned off, and there is no setsid. */
@EndToEnd
class PortableIT {
  private static final String OWN_GROUP = "setpgrp; exec {$ARGV[0]} @ARGV";

  @BeforeAll
  static void startADaemonAndKillItsStartersGroup(Sandbox sandbox, GoModule go) throws IOException {
    sandbox.set("GOPLEX_PLATFORM", "generic");
    sandbox.set("PATH", sandbox.pathWithout("setsid"));
    Path perl = sandbox.path("without-setsid/perl").toRealPath();
    // Perl stands in for setsid, and warns of a locale that it does not know.
    sandbox.script("without-setsid/strict-perl", "LC_ALL=en_DE.UTF-8 exec '" + perl + "' \"$@\"");
    Files.move(
        sandbox.path("without-setsid/strict-perl"),
        sandbox.path("without-setsid/perl"),
        StandardCopyOption.REPLACE_EXISTING);

    Agent starter =
        sandbox.agent(sandbox.proxy().in(go).through(perl.toString(), "-e", OWN_GROUP, "--"));
    starter.workspace();

    sandbox.command("sh", "-c", "kill -KILL -" + starter.pid()).run().orFail();
    starter.server().awaitExit();
  }

  @Test
  void daemonHasSurvived(Sandbox sandbox, GoModule go) {
    long daemon = sandbox.status().daemon().pid();

    assertThat(sandbox.agent(go).workspace()).contains("ex.test/m");
    assertThat(sandbox.status().daemon().pid()).isEqualTo(daemon);
    assertThat(sandbox.logs()).doesNotContain("GOPLEX_PLATFORM");
  }

  @Test
  void changesAreFoundByScanning(Sandbox sandbox, GoModule go, Agent agent) throws IOException {
    go.write("s/s.go", "package s\n\nfunc F() {}\n");
    assertThat(agent.references("s/s.go", "F")).doesNotContain("t/t.go");

    go.write("t/t.go", "package t\n\nimport \"ex.test/m/s\"\n\nvar X = s.F\n");

    assertThat(agent.references("s/s.go", "F")).contains("t/t.go");
    if (OS.LINUX.isCurrentOs()) {
      assertThat(new LinuxProcess(sandbox.status().daemon().pid()).inotifyWatches()).isZero();
    }
  }

  @Test
  void memoryIsWhatPsTells(Sandbox sandbox) throws IOException {
    Path ps = sandbox.path("without-setsid/ps").toRealPath();
    sandbox.delete("without-setsid/ps");
    sandbox.script(
        "without-setsid/ps", "'" + ps + "' \"$@\" | tee -a '" + sandbox.path("told") + "'");

    String status = sandbox.goplex("status", "--json").run().orFail().stdout();

    List<Long> told =
        sandbox.read("told").lines().map(line -> Long.parseLong(line.strip()) << 10).toList();
    assertThat(new ObjectMapper().readTree(status).findValues("memory"))
        .hasSizeGreaterThanOrEqualTo(2)
        .allMatch(memory -> memory.asLong() > 0 && told.contains(memory.asLong()));
  }

  @Test
  void clientsOfThePortNeedTheToken(Sandbox sandbox, GoModule go) throws IOException {
    int port = sandbox.lspPort(go);
    String bearer =
        PortOpenings.bearer(sandbox.goplex("url", "--token").run().orFail().stdout().strip());

    assertThat(PortOpenings.ask(port, PortOpenings.mcp("x", ""))).startsWith("HTTP/1.1 401");
    assertThat(PortOpenings.ask(port, PortOpenings.lsp("x", "", go)))
        .contains("only its owner")
        .doesNotContain("result");
    assertThat(PortOpenings.ask(port, PortOpenings.mcp("x", bearer))).contains("serverInfo");
    try (Socket editor = PortOpenings.send(port, PortOpenings.lsp("x", bearer, go))) {
      assertThat(new Scanner(editor.getInputStream(), UTF_8).findWithinHorizon("hoverProvider", 0))
          .isNotNull();
    }
  }
}
