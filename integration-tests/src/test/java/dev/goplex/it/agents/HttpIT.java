package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.SseClient;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.UrlAgent;
import dev.goplex.harness.UrlAgent.Answer;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** MCP by URL, in both eras and over both transports. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class HttpIT {
  private static final String VERSION = "MCP-Protocol-Version";
  private static final JsonNode PING = Agent.message(1, "ping", Json.object());
  private URI url = URI.create("");

  @BeforeAll
  void printAddress(Sandbox sandbox, GoModule go) {
    url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-03-26", "2025-06-18", "2025-11-25"})
  void eachRevisionGetsASession(String revision) {
    Answer opened = UrlAgent.post(url, UrlAgent.initialize("x", revision));
    assertThat(opened.reply().at("/result/protocolVersion").asText()).isEqualTo(revision);
    String[] headers = {UrlAgent.SESSION, opened.header(UrlAgent.SESSION), VERSION, revision};

    Answer accepted =
        UrlAgent.post(url, Agent.notification("notifications/initialized", Json.object()), headers);
    assertThat(accepted.status()).isEqualTo(202);
    assertThat(accepted.text()).isEmpty();
    assertThat(UrlAgent.post(url, PING, headers).reply().has("result")).isTrue();
    assertThat(UrlAgent.post(url, "[" + PING + "]", headers).status())
        .as("a batch")
        .isEqualTo(revision.equals("2025-03-26") ? 200 : 400);
  }

  @Test
  void initializeFromANewerClientIsNegotiatedDown() {
    Answer opened =
        UrlAgent.post(url, UrlAgent.initialize("x", "2099-01-01"), VERSION, "2099-01-01");

    assertThat(opened.reply().at("/result/protocolVersion").asText()).isEqualTo("2025-11-25");
  }

  @Test
  void deleteEndsTheSessionAndItsStream() {
    UrlAgent agent = new UrlAgent(url);
    Answer stream = agent.listen();
    assertThat(stream.header("Content-Type")).isEqualTo("text/event-stream");

    assertThat(agent.delete().status()).isEqualTo(200);

    assertThat(stream.text()).doesNotContain("data:");
    assertThat(agent.post(PING).status()).isEqualTo(404);
  }

  @Test
  void cancelledRequestGetsAStreamWithNoReply() {
    String session =
        UrlAgent.post(url, UrlAgent.initialize("x", "2025-03-26")).header(UrlAgent.SESSION);
    JsonNode call = Agent.message(7, "tools/call", Agent.toolCall("go_workspace"));
    JsonNode cancel = Agent.notification("notifications/cancelled", Json.object("requestId", 7));

    Answer answer = UrlAgent.post(url, Json.of(List.of(call, cancel)), UrlAgent.SESSION, session);

    assertThat(answer.status()).isEqualTo(200);
    assertThat(answer.header("Content-Type")).isEqualTo("text/event-stream");
    assertThat(answer.text()).doesNotContain("data:");
  }

  @Test
  void badRequestsNameTheirFault() {
    String session = new UrlAgent(url).session();
    assertRefused(UrlAgent.post(url, PING), 400, "send initialize first");
    assertRefused(UrlAgent.post(url, PING, UrlAgent.SESSION, "unknown"), 404, "initialize again");
    assertRefused(
        UrlAgent.post(url, PING, UrlAgent.SESSION, session, VERSION, "1999-01-01"),
        400,
        "unsupported");
    assertRefused(UrlAgent.post(url, "{"), 400, "invalid JSON");
    assertRefused(UrlAgent.post(url.resolve("/other"), PING), 404, "/mcp");
    assertRefused(
        UrlAgent.post(url.resolve("/sse?sessionId=x"), PING), 404, "open the stream again");
    assertThat(UrlAgent.send("PUT", url, "").status()).isEqualTo(405);
  }

  @Test
  void dirMustBeAModuleOfTheProject(Sandbox sandbox) {
    JsonNode opening = UrlAgent.initialize("x", Agent.NEWEST_LEGACY);
    assertRefused(UrlAgent.post(url.resolve("/mcp?dir=a"), opening), 400, "absolute");
    assertRefused(
        UrlAgent.post(url.resolve("/mcp?dir=" + sandbox.home()), opening),
        400,
        "not in a Go module");
    assertRefused(
        UrlAgent.post(url.resolve("/mcp?dir=" + sandbox.module("other").root()), opening),
        400,
        "not part of");
  }

  @Test
  void statelessCallNeedsHeadersThatMatchItsBody() {
    JsonNode call =
        Agent.message(1, "tools/call", StatelessMcp.params(Agent.toolCall("go_workspace")));
    for (String name : List.of("go_workspace", "=?base64?Z29fd29ya3NwYWNl?=")) {
      Answer answer = postStateless(call, name);
      assertThat(answer.header(UrlAgent.SESSION)).isEmpty();
      assertThat(ToolResult.of(answer.reply()).answer()).contains("ex.test/m");
    }

    assertRefused(UrlAgent.post(url, call), 400, VERSION + " is missing");
    assertRefused(
        UrlAgent.post(url, call, VERSION, StatelessMcp.REVISION), 400, "Mcp-Method is missing");
    assertRefused(postStateless(call, "go_search"), 400, "Mcp-Name differs");
    assertRefused(
        UrlAgent.post(
            url,
            Agent.message(1, "ping", StatelessMcp.params()),
            VERSION,
            StatelessMcp.REVISION,
            "Mcp-Method",
            "ping"),
        404,
        "ping");
    assertThat(UrlAgent.send("GET", url, "", VERSION, StatelessMcp.REVISION).status())
        .isEqualTo(405);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/sse", "/"})
  void legacyTransportAnswersOnItsStream(String path) throws IOException {
    try (SseClient client = SseClient.connect(url.resolve(path)).orElseThrow()) {
      assertThat(
              ToolResult.of(client.request("tools/call", Agent.toolCall("go_workspace"))).answer())
          .contains("ex.test/m");
    }
    assertThat(UrlAgent.post(url.resolve(path), PING).status())
        .as("the cue to fall back")
        .isEqualTo(405);
  }

  @Test
  void healthSaysOnlyOk() {
    Answer health = UrlAgent.send("GET", url.resolve("/healthz"), "");
    assertThat(health.status()).isEqualTo(200);
    assertThat(health.text()).isEqualTo("ok\n");
  }

  @Test
  void answersAreABridgesAndFreshAlsoAfterACrash(Sandbox sandbox, GoModule go, Agent bridged) {
    UrlAgent agent = new UrlAgent(url);
    assertThat(agent.post(Agent.message(1, "tools/list", Json.object())).reply().required("result"))
        .isEqualTo(bridged.request("tools/list", Json.object()).path("result"));
    assertThat(agent.call("go_search", "query", "Fresh")).doesNotContain("b/b.go");

    go.write("b/b.go", "package b\n\nfunc Fresh() {}\n");
    assertThat(agent.call("go_search", "query", "Fresh"))
        .contains("b/b.go")
        .isEqualTo(bridged.search("Fresh"));

    long gopls = sandbox.status().daemon().engine().pid();
    ProcessHandle.of(gopls).orElseThrow().destroyForcibly();
    go.move("b/b.go", "b/moved.go");
    assertThat(agent.call("go_search", "query", "Fresh")).contains("b/moved.go");
    assertThat(sandbox.status().daemon().engine().pid()).isNotEqualTo(gopls);
  }

  private static void assertRefused(Answer answer, int status, String reason) {
    assertThat(answer.reply().at("/error/message").asText()).contains(reason);
    assertThat(answer.status()).isEqualTo(status);
  }

  private Answer postStateless(JsonNode call, String nameHeader) {
    return UrlAgent.post(
        url,
        call,
        VERSION,
        StatelessMcp.REVISION,
        "Mcp-Method",
        "tools/call",
        "Mcp-Name",
        nameHeader);
  }
}
