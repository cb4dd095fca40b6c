package dev.goplex.it.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.PortOpenings;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Each limit of the daemon's port holds, and the other clients are served meanwhile. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class PortLimitsIT {
  private static final int MESSAGE_BYTES = 64 << 20;
  private final List<Socket> held = new ArrayList<>();
  private URI url = URI.create("");

  @BeforeAll
  void printAddress(Sandbox sandbox, GoModule go) {
    url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
  }

  @AfterEach
  void hangUp() throws IOException {
    for (Socket socket : held) {
      socket.close();
    }
    held.clear();
  }

  @Test
  void largeHeadsAreRefused(GoModule go) throws IOException {
    String header = "X-Filler: " + "x".repeat(9000) + "\r\n";
    assertThat(ask(PortOpenings.mcp("x", header))).startsWith("HTTP/1.1 431").contains("8 KB");
    assertThat(ask(PortOpenings.http("GET /" + "x".repeat(9000), "", "")))
        .startsWith("HTTP/1.1 431");
    assertThat(ask(PortOpenings.lsp("x", header, go))).doesNotContain("result");
  }

  @Test
  void largeBodyIsRefusedBeforeItIsSent() throws IOException {
    String length = "Content-Length: " + (MESSAGE_BYTES + 1) + "\r\n\r\n";
    assertThat(ask("POST /mcp HTTP/1.1\r\nHost: localhost\r\n" + length))
        .startsWith("HTTP/1.1 413")
        .contains("64 MB");
    assertThat(ask(length)).contains("64 MB");
  }

  @Test
  void largeChunkedBodyIsRefusedAtTheLimit() throws IOException {
    Socket socket =
        hold(
            "POST /mcp HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
                + Integer.toHexString(2 * MESSAGE_BYTES)
                + "\r\n");
    socket.getOutputStream().write(new byte[MESSAGE_BYTES]);
    assertOthersAreServed();

    socket.getOutputStream().write(0);

    assertThat(PortOpenings.rest(socket)).startsWith("HTTP/1.1 413").contains("64 MB");
  }

  @Test
  void deepJsonIsRefused() throws IOException {
    assertThat(ask(PortOpenings.http("POST /mcp", "", "[".repeat(201) + "]".repeat(201))))
        .startsWith("HTTP/1.1 400")
        .contains("nesting", "200");
  }

  @Test
  void silentPeersAreDroppedAndKeepNobodyOut() throws IOException {
    for (int i = 0; i < 1100; i++) {
      hold("");
    }
    for (String half : List.of("GOPLEX1\n", "GET /mcp HTTP/1.1\r\n", "Content-Length: 2\r\n")) {
      hold(half);
    }

    assertOthersAreServed();

    for (Socket socket : held) {
      assertThat(PortOpenings.rest(socket)).isEmpty();
    }
  }

  @Test
  void connectionsHaveALimit(Sandbox sandbox, GoModule go) throws IOException {
    Agent earlier = sandbox.agent(go);
    assertThat(earlier.workspace()).contains("ex.test/m");
    String request = "GET /none HTTP/1.1\r\nHost: localhost\r\n\r\n";
    int admitted = 0;
    // In batches, which share a reading of the kernel's table.
    while (held.size() < 4096 + 256) {
      List<Socket> batch = new ArrayList<>();
      for (int i = 0; i < 256; i++) {
        batch.add(hold(request));
      }
      for (Socket socket : batch) {
        admitted += socket.getInputStream().read() == 'H' ? 1 : 0;
      }
    }

    assertThat(admitted).isBetween(4080, 4095);
    assertThat(sandbox.logs()).contains("the limit is 4096 connections");
    assertThat(earlier.search("a.F")).contains("a/a.go");
    hangUp();
    Patience.await("room for a new client")
        .ignoreExceptions()
        .until(() -> ask(PortOpenings.mcp("x", "")).contains("serverInfo"));
  }

  @Test
  void pipelineHasALimit() throws IOException {
    String endless = "GET /sse HTTP/1.1\r\nHost: localhost\r\n\r\n";
    Socket socket = hold(endless.repeat(1 + 16));
    assertThat(socket.getInputStream().read()).isEqualTo('H');
    assertOthersAreServed();

    socket.getOutputStream().write(endless.getBytes(UTF_8));

    // Keep-alives would hold off the socket's time-out for ever.
    assertThat(CompletableFuture.supplyAsync(() -> PortOpenings.rest(socket)))
        .succeedsWithin(Patience.LIMIT)
        .asString()
        .containsOnlyOnce("endpoint");
  }

  @Test
  void longestUnusedSessionGivesWayAtTheLimit() {
    UrlAgent idle = new UrlAgent(url);
    UrlAgent listening = new UrlAgent(url);
    try (UrlAgent.Answer stream = listening.listen()) {
      assertThat(stream.status()).isEqualTo(200);
      for (int i = 0; i < 4096; i++) {
        UrlAgent.post(url, UrlAgent.initialize("x", Agent.NEWEST_LEGACY)).text();
      }

      assertThat(idle.post(Agent.message(1, "ping", Json.object())).status()).isEqualTo(404);
      assertThat(listening.call("go_workspace")).contains("ex.test/m");
    }
  }

  private void assertOthersAreServed() {
    assertThat(new UrlAgent(url).call("go_workspace")).contains("ex.test/m");
  }

  private String ask(String text) throws IOException {
    return PortOpenings.ask(url.getPort(), text);
  }

  private Socket hold(String text) throws IOException {
    Socket socket = PortOpenings.send(url.getPort(), text);
    held.add(socket);
    return socket;
  }
}
