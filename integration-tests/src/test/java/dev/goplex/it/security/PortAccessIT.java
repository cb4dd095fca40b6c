package dev.goplex.it.security;

import static dev.goplex.harness.Patience.await;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.LinuxProcess;
import dev.goplex.fixtures.Loopback;
import dev.goplex.fixtures.OtherUser;
import dev.goplex.fixtures.PortOpenings;
import dev.goplex.fixtures.Signals;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.io.IOException;
import java.net.BindException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets in at the daemon's port, by each of its protocols. */
@EndToEnd
@EnabledOnOs(OS.LINUX)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PortAccessIT {
  private static final String MAGIC = "GOPLEX1\n";
  private static final String WRONG = "goplex1_" + "0123456789abcdef".repeat(4);
  private int port;
  private String token = "";

  @BeforeAll
  void startDaemon(Sandbox sandbox, GoModule go, Agent owner) {
    port = sandbox.lspPort(go);
    token = sandbox.goplex("url", "--token").run().orFail().stdout().strip();
    owner.workspace();
  }

  @Test
  void anotherUserGetsNothingWithoutTheToken(Sandbox sandbox, GoModule go) {
    OtherUser stranger = OtherUser.in(sandbox);
    for (String header : List.of("", PortOpenings.bearer(WRONG))) {
      assertThat(stranger.ask(port, PortOpenings.mcp("x", header), "result"))
          .startsWith("HTTP/1.1 401")
          .doesNotContain("result");
      assertThat(stranger.ask(port, PortOpenings.sse(header), "endpoint"))
          .startsWith("HTTP/1.1 401")
          .doesNotContain("endpoint");
      assertThat(stranger.ask(port, PortOpenings.lsp("x", header, go), "result"))
          .contains("only its owner")
          .doesNotContain("result");
    }
    assertThat(stranger.ask(port, PortOpenings.http("GET /healthz", "", ""), "result"))
        .endsWith("\r\n\r\nok\n");
  }

  @Test
  void anotherUserCannotUseTheOwnersSession(Sandbox sandbox) {
    UrlAgent owner = new UrlAgent(URI.create("http://127.0.0.1:" + port + "/mcp"));
    String header = UrlAgent.SESSION + ": " + owner.session() + "\r\n";

    assertThat(
            OtherUser.in(sandbox).ask(port, PortOpenings.http("DELETE /mcp", header, ""), "result"))
        .startsWith("HTTP/1.1 401");
    assertThat(owner.call("go_workspace")).contains("ex.test/m");
  }

  @Test
  void tokenLetsAnotherUserInAndIsWrittenNowhere(Sandbox sandbox, GoModule go) throws IOException {
    OtherUser stranger = OtherUser.in(sandbox);
    String header = PortOpenings.bearer(token);

    assertThat(stranger.ask(port, PortOpenings.mcp("x", header), "serverInfo"))
        .contains("serverInfo");
    assertThat(stranger.ask(port, PortOpenings.sse(header), "sessionId")).contains("sessionId");
    assertThat(stranger.ask(port, PortOpenings.lsp("x", header, go), "hoverProvider"))
        .contains("hoverProvider");

    String arguments =
        sandbox.processes().stream().map(Processes::commandLine).collect(joining("\n"));
    assertThat(arguments).contains("gopls");
    assertThat(arguments + sandbox.logs() + sandbox.goplex("status", "--json").run().stdout())
        .contains("serves")
        .doesNotContain(token, WRONG, record(sandbox).required("token").asText());
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(sandbox.state().resolve("token"))))
        .isEqualTo("rw-------");
  }

  @Test
  void anotherUserWhoClosesAtOnceIsNotHeard(Sandbox sandbox, GoModule go) throws IOException {
    OtherUser stranger = OtherUser.in(sandbox);
    long daemon = sandbox.status().daemon().pid();
    // While the daemon is stopped, the sockets are sure to close before it looks them up.
    Signals.freeze(sandbox, daemon);
    try {
      stranger.writeAndClose(port, PortOpenings.mcp("intruder", ""));
      stranger.writeAndClose(port, PortOpenings.lsp("intruder", "", go));
      stranger.writeAndClose(port, PortOpenings.lsp("holder", PortOpenings.bearer(token), go));
    } finally {
      Signals.thaw(sandbox, daemon);
    }

    assertThat(PortOpenings.ask(port, PortOpenings.mcp("later", ""))).contains("serverInfo");
    await("the token's holder to be heard").until(() -> sandbox.logs().contains("holder"));
    assertThat(sandbox.status().toString() + sandbox.logs())
        .contains("later")
        .doesNotContain("intruder");
  }

  @Test
  void anotherUserGetsNothingFromGoplsOwnSockets(Sandbox sandbox) throws IOException {
    OtherUser stranger = OtherUser.in(sandbox);
    long gopls = sandbox.status().daemon().engine().pid();
    String socket =
        Stream.of(ProcessHandle.of(gopls).orElseThrow().info().arguments().orElseThrow())
            .filter(argument -> argument.startsWith("-listen=unix;"))
            .findFirst()
            .orElseThrow()
            .split(";", 2)[1];
    Files.setPosixFilePermissions(sandbox.root(), PosixFilePermissions.fromString("rwxr-xr-x"));
    assertThat(Path.of(socket)).exists();
    assertThat(
            stranger
                .bash()
                .args("test -e \"$0\" && ! test -e \"$1\"", sandbox.state(), socket)
                .run()
                .exitCode())
        .isZero();

    String listTools =
        """
        exec 3<>/dev/tcp/127.0.0.1/$0
        printf 'GET /sessions/%s HTTP/1.0\\r\\nHost: 127.0.0.1\\r\\nAccept: text/event-stream\\r\\n\\r\\n' $1 >&3
        path=$(sed -un '/^data: /{s///p;q}' <&3)
        [ -n "$path" ] || exit 0
        for body in "${@:2}"; do
          exec 4<>/dev/tcp/127.0.0.1/$0
          printf 'POST %s HTTP/1.0\\r\\nHost: 127.0.0.1\\r\\nContent-Type: application/json\\r\\nContent-Length: %s\\r\\n\\r\\n%s' "$path" ${#body} "$body" >&4
          cat <&4 >/dev/null
        done
        sed -un '/"id":1,/{p;q}' <&3
        """;
    int toolPort = new LinuxProcess(gopls).listeners().get(0).getPort();
    List<String> lists = new ArrayList<>();
    for (int id = 1; id <= 4; id++) { // gopls numbers its sessions from 1
      stranger
          .bash()
          .args(
              listTools,
              toolPort,
              id,
              UrlAgent.initialize("x", "2024-11-05"),
              Agent.notification("notifications/initialized", Json.object()),
              Agent.message(1, "tools/list", Json.object()))
          .run()
          .orFail()
          .stdout()
          .lines()
          .forEach(lists::add);
    }
    assertThat(lists).isNotEmpty().allMatch(list -> list.contains("\"tools\":[]"));
  }

  @Test
  void wrongTokenIsRefusedEvenFromTheOwner(GoModule go) throws IOException {
    String header = PortOpenings.bearer(WRONG);
    assertThat(PortOpenings.ask(port, PortOpenings.mcp("x", header))).startsWith("HTTP/1.1 401");
    assertThat(PortOpenings.ask(port, PortOpenings.sse(header))).startsWith("HTTP/1.1 401");
    assertThat(PortOpenings.ask(port, PortOpenings.lsp("x", header, go)))
        .contains("only its owner")
        .doesNotContain("result");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Host: ex.test",
        "Host: 127.0.0.1.ex.test",
        "Origin: http://ex.test",
        "Origin: null",
        "Origin: http://localhost:1",
        "Sec-Fetch-Site: cross-site"
      })
  void webPageIsRefused(String header) throws IOException {
    assertThat(PortOpenings.ask(port, PortOpenings.mcp("x", header + "\r\n")))
        .startsWith("HTTP/1.1 403");
    assertThat(
            PortOpenings.ask(port, PortOpenings.sse(header + "\r\n" + PortOpenings.bearer(token))))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void bridgeWithoutProofGetsOnlyTheDaemonsHalfOfTheHandshake(Sandbox sandbox) throws IOException {
    String command = "{\"command\":\"status\"}";
    String early = MAGIC + "n".repeat(32) + command.repeat(4);

    assertThat(PortOpenings.ask(port, early)).hasSize(64);
    assertThat(OtherUser.in(sandbox).ask(port, early, "root")).hasSizeLessThanOrEqualTo(64);
  }

  @Test
  void whereOnlyTheTokenAdmitsTheOwnerNeedsItToo() throws IOException {
    try (Sandbox strict = new Sandbox()) {
      strict.set("GOPLEX_AUTH", "token");
      int own = strict.lspPort(strict.module("m"));
      String header =
          PortOpenings.bearer(strict.goplex("url", "--token").run().orFail().stdout().strip());

      assertThat(PortOpenings.ask(own, PortOpenings.mcp("x", "")))
          .startsWith("HTTP/1.1 401")
          .contains("goplex url --token");
      assertThat(PortOpenings.ask(own, PortOpenings.sse(""))).startsWith("HTTP/1.1 401");
      assertThat(PortOpenings.ask(own, PortOpenings.mcp("x", header))).contains("serverInfo");
    }
  }

  @Test
  void programThatTookThePortHearsOnlyANonce() throws Exception {
    try (Sandbox own = new Sandbox()) {
      GoModule go = own.module("m");
      int taken = own.lspPort(go);
      long daemon = record(own).required("pid").asLong();
      Signals.kill(daemon);
      Queue<String> heard = new ConcurrentLinkedQueue<>();
      Thread impostor;
      // A killed process keeps its port until its last thread has ended.
      try (ServerSocket server =
          await("the port")
              .ignoreException(BindException.class)
              .until(() -> new ServerSocket(taken, 50, Loopback.ADDRESS), ServerSocket::isBound)) {
        impostor = new Thread(() -> impersonate(server, heard));
        impostor.start();
        Editor editor = own.editor(go);
        editor.open("a/a.go", "package a\n\nfunc Secret() {}\n");
        assertThat(editor.hover("a/a.go", "Secret")).contains("func Secret()");
      }
      impostor.join();

      assertThat(heard)
          .isNotEmpty()
          .allSatisfy(bytes -> assertThat(bytes).startsWith(MAGIC).hasSize(MAGIC.length() + 32));
    }
  }

  private static void impersonate(ServerSocket server, Queue<String> heard) {
    while (!server.isClosed()) {
      try (Socket bridge = server.accept()) {
        bridge.getOutputStream().write(new byte[64]);
        heard.add(PortOpenings.rest(bridge));
      } catch (IOException closed) {
        // The test is over, or the bridge has hung up.
      }
    }
  }

  private static JsonNode record(Sandbox sandbox) throws IOException {
    return Json.parse(Files.readString(sandbox.stateFiles(".record").get(0)));
  }
}
