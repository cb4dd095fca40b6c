package dev.goplex.it.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.LinuxProcess;
import dev.goplex.fixtures.Loopback;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.SseClient;
import dev.goplex.harness.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Only the owner gets in: at the daemon's port, at gopls's own, and in the state folder. */
@EndToEnd
@EnabledOnOs(OS.LINUX)
class AccessIT {
  @BeforeAll
  static void startDaemon(Agent agent) {
    agent.workspace();
  }

  @Test
  void everythingListensOnLoopbackOnly(Sandbox sandbox) throws IOException {
    Status.Daemon daemon = sandbox.status().daemon();

    for (long pid : List.of(daemon.pid(), daemon.engine().pid())) {
      assertThat(new LinuxProcess(pid).listeners())
          .isNotEmpty()
          .allMatch(listener -> listener.getAddress().isLoopbackAddress());
    }
  }

  @Test
  void stateFolderIsPrivate(Sandbox sandbox) throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(sandbox.state())))
        .isEqualTo("rwx------");
  }

  @Test
  void callWithoutTheHandshakeIsDropped(Sandbox sandbox, Agent owner) throws IOException {
    try (Socket socket = new Socket(Loopback.ADDRESS, sandbox.status().daemon().port())) {
      socket.setSoTimeout((int) Patience.LIMIT.toMillis());
      JsonNode call = Agent.message(1, "tools/call", Agent.toolCall("go_workspace"));
      socket.getOutputStream().write((call + "\n").getBytes(UTF_8));

      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .doesNotContain("ex.test/m");
    }
    assertThat(owner.workspace()).contains("ex.test/m");
  }

  @Test
  void goplsOwnPortOffersNoTools(Sandbox sandbox, GoModule go, Agent owner) throws IOException {
    assertThat(sandbox.agent(sandbox.proxy().in(go).with("GOFLAGS", "-tags=second")).workspace())
        .contains("ex.test/m");
    InetSocketAddress port =
        new LinuxProcess(sandbox.status().daemon().engine().pid()).listeners().get(0);

    int sessions = 0;
    for (int id = 1; id <= 8; id++) { // gopls numbers its sessions from 1
      URI uri = URI.create("http://127.0.0.1:" + port.getPort() + "/sessions/" + id);
      Optional<SseClient> connection = SseClient.connect(uri);
      if (connection.isPresent()) {
        try (SseClient stranger = connection.get()) {
          sessions++;
          assertThat(stranger.request("tools/list", Json.object()).at("/result/tools")).isEmpty();
          assertThat(stranger.request("tools/call", Agent.toolCall("go_workspace")).has("error"))
              .isTrue();
        }
      }
    }

    assertThat(sessions).isGreaterThanOrEqualTo(2);
    assertThat(owner.search("a.F")).contains("a/a.go");
  }
}
