package dev.goplex.it.agents;

import static dev.goplex.harness.Patience.await;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input costs its sender an error or its connection, and the others nothing. */
@EndToEnd
class BadInputIT {
  private static final int MEGABYTE = 1 << 20;

  @BeforeAll
  static void shareOneDaemon(GoModule go) {
    go.write("b/b.go", "package b\n\nfunc Left() {}\n\nfunc Right() {}\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -32700 | not json
      -32700 | {"jsonrpc":"2.0","id":7,"method":"tools/call","params":{"name":
      -32700 | {"jsonrpc":"2.0","id":7,"method":"tools/call","params":{"name":"go_search",,}}
      -32600 | 42
      -32600 | []
      -32600 | {"jsonrpc":"2.0","id":{},"method":"tools/list"}
      -32601 | {"jsonrpc":"2.0","id":7,"method":"no/such"}
      -32602 | {"jsonrpc":"2.0","id":7,"method":"tools/call"}
      -32602 | {"jsonrpc":"2.0","id":7,"method":"tools/call","params":{"name":"go_nonsense"}}
      """)
  void badMessageGetsOneErrorAndTheConversationGoesOn(int code, String line, Agent agent) {
    agent.sendLine(line);

    JsonNode error = agent.take("error", message -> true).path("error");
    assertThat(error.path("code").asInt()).isEqualTo(code);
    assertThat(error.path("message").asText()).isNotBlank().doesNotContain("Exception");
    assertThat(agent.workspace()).contains("ex.test/m");
    agent.close();
    assertThat(agent.untaken()).isEmpty();
  }

  @Test
  void badArgumentsAreAnError(Sandbox sandbox, Agent agent) {
    assertThat(refusal(sandbox, agent, Agent.toolCall("go_search"))).contains("query");
    assertThat(refusal(sandbox, agent, Agent.toolCall("go_file_context", "file", 7)))
        .contains("file");
    assertThat(agent.call("go_file_context", "file", "a\0.go").error()).doesNotContain("Exception");
    assertThat(agent.call("go_file_context", "file", "absent.go").error()).isNotBlank();
    assertThat(agent.workspace()).contains("ex.test/m");
  }

  /**
   * goplex passes on gopls's refusal: a protocol error from v0.21, and a tool error from later
   * ones.
   */
  private static String refusal(Sandbox sandbox, Agent agent, JsonNode call) {
    JsonNode reply = agent.reply(agent.submit("tools/call", call));
    if (sandbox.privateGopls("version").run().stdout().contains(" v0.21.")) {
      assertThat(reply.at("/error/code").asInt()).isEqualTo(-32602);
      return reply.at("/error/message").asText();
    }
    assertThat(reply.has("error")).as("%s is a protocol error", reply).isFalse();
    return ToolResult.of(reply).error();
  }

  @Test
  void unknownNotificationIsIgnored(Agent agent) {
    agent.send(Agent.notification("notifications/nonsense", Json.object()));
    agent.send(Agent.notification("notifications/cancelled", Json.object("requestId", 999)));

    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(agent.untaken()).isEmpty();
  }

  @Test
  void invalidUtf8IsAnError(Agent agent) {
    JsonNode call = Agent.message(7, "tools/call", Agent.toolCall("go_search", "query", "ÿþ"));

    agent.server().write((call + "\n").getBytes(ISO_8859_1));

    assertThat(agent.take("error", message -> true).at("/error/code").asInt()).isEqualTo(-32700);
    assertThat(agent.workspace()).contains("ex.test/m");
  }

  @Test
  void messagePastTheLimitIsRefused(Agent agent, Agent other) {
    agent.send(
        Agent.message(
            7, "tools/call", Agent.toolCall("go_search", "query", "x".repeat(64 * MEGABYTE))));

    JsonNode refusal = agent.take("refusal", message -> true);
    assertThat(refusal.path("id").isNull()).isTrue();
    assertThat(refusal.at("/error/message").asText()).contains("64");
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(other.workspace()).contains("ex.test/m");
  }

  @Test
  void clientThatStopsReadingIsDroppedAndStallsNobody(Sandbox sandbox, GoModule go, Agent other) {
    go.write("big/big.go", "package big\n\n// " + "x".repeat(MEGABYTE) + "\nfunc Big() {}\n");
    ObjectNode bigCall = Agent.toolCall("go_package_api", "packagePaths", List.of("ex.test/m/big"));
    assertThat(ToolResult.of(other.request("tools/call", bigCall)).answer().length())
        .isGreaterThan(MEGABYTE);
    Child deaf = sandbox.proxy().in(go).start();
    JsonNode opening =
        Json.object(
            "protocolVersion",
            Agent.NEWEST_LEGACY,
            "capabilities",
            Json.object(),
            "clientInfo",
            Json.object("name", "deaf", "version", "1"));
    Predicate<Status.Client> isDeaf = client -> client.name().equals("deaf");
    deaf.write(
        (Agent.message(0, "initialize", opening)
                + "\n"
                + Agent.message(1, "tools/call", bigCall)
                + "\n")
            .getBytes(UTF_8));
    await("the client to attach")
        .until(() -> sandbox.status().daemon().clients().stream().anyMatch(isDeaf));

    for (int id = 2; id < 200; id++) {
      deaf.write((Agent.message(id, "tools/call", bigCall) + "\n").getBytes(UTF_8));
    }

    assertThat(other.search("Left")).contains("b/b.go");
    await("the client to be dropped")
        .until(() -> sandbox.status().daemon().clients().stream().noneMatch(isDeaf));
    assertThat(other.search("Right")).contains("b/b.go");
    deaf.endInput();
    deaf.awaitExit();
    go.delete("big");
  }

  @Test
  void equalIdsNeverCross(Agent one, Agent two) {
    JsonNode left = Agent.toolCall("go_search", "query", "Left");
    JsonNode right = Agent.toolCall("go_search", "query", "Right");
    List<Long> ids = List.of(0L, -1L, 100L, 101L, 9_007_199_254_740_993L);
    for (long id : ids) {
      one.send(Agent.message(id, "tools/call", left));
      two.send(Agent.message(id, "tools/call", right));
      one.send(Agent.message(String.valueOf(id), "tools/call", right));
    }

    for (long id : ids) {
      JsonNode number = Json.parse(String.valueOf(id));
      assertThat(ToolResult.of(one.reply(number)).answer())
          .contains("Left")
          .doesNotContain("Right");
      assertThat(ToolResult.of(two.reply(number)).answer())
          .contains("Right")
          .doesNotContain("Left");
      assertThat(ToolResult.of(one.reply(String.valueOf(id))).answer())
          .contains("Right")
          .doesNotContain("Left");
    }
    assertThat(one.untaken()).isEmpty();
    assertThat(two.untaken()).isEmpty();
  }
}
