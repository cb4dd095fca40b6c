package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The five revisions of MCP. */
@EndToEnd
class RevisionsIT {
  private static final ObjectNode WORKSPACE = Agent.toolCall("go_workspace");

  @BeforeAll
  static void shareOneDaemon(GoModule go) {}

  @ParameterizedTest
  @ValueSource(strings = {"2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25"})
  void legacyRevisionIsSpoken(String revision, Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));

    JsonNode opening = agent.initialize(revision);

    assertThat(opening.path("protocolVersion").asText()).isEqualTo(revision);
    assertThat(opening.path("capabilities").has("tools")).isTrue();
    assertThat(opening.path("instructions").asText())
        .contains("go_diagnostics")
        .hasSizeLessThan(2048);
    assertThat(agent.request("ping", Json.object()).get("result")).isEqualTo(Json.object());
    assertThat(agent.request("tools/list", Json.object()).findValuesAsText("name"))
        .contains("go_search");
    assertThat(agent.workspace()).contains("ex.test/m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1999-01-01", StatelessMcp.REVISION})
  void otherRevisionInInitializeGetsTheNewestLegacyOne(
      String revision, Sandbox sandbox, GoModule go) {
    JsonNode opening = sandbox.launch(sandbox.proxy().in(go)).initialize(revision);

    assertThat(opening.path("protocolVersion").asText()).isEqualTo(Agent.NEWEST_LEGACY);
  }

  @Test
  void statelessRevisionNeedsNoOpening(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));

    JsonNode call = agent.request("tools/call", StatelessMcp.params(WORKSPACE.deepCopy()));
    JsonNode list = agent.request("tools/list", StatelessMcp.params());
    JsonNode discover = agent.request("server/discover", StatelessMcp.params());

    assertThat(ToolResult.of(call).answer()).contains("ex.test/m");
    assertThat(list.findValuesAsText("name")).contains("go_search");
    assertThat(discover.at("/result/supportedVersions")).contains(Json.of(StatelessMcp.REVISION));
    for (JsonNode reply : List.of(call, list, discover)) {
      assertThat(reply.at("/result/resultType").asText()).isEqualTo("complete");
    }
    for (JsonNode reply : List.of(list, discover)) {
      assertThat(reply.at("/result/ttlMs").asLong(-1)).isNotNegative();
      assertThat(reply.at("/result/cacheScope").asText()).isIn("public", "private");
    }
  }

  @Test
  void statelessRequestIsCheckedOnItsOwn(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));
    JsonNode future =
        Json.object(
            StatelessMcp.VERSION_KEY, "2099-01-01", StatelessMcp.CAPABILITIES_KEY, Json.object());
    JsonNode incomplete = Json.object(StatelessMcp.VERSION_KEY, StatelessMcp.REVISION);

    for (String method : List.of("server/discover", "tools/list", "tools/call")) {
      JsonNode refusal =
          agent.request(method, WORKSPACE.deepCopy().set("_meta", future)).path("error");
      assertThat(refusal.path("code").asInt()).as(method).isEqualTo(-32022);
      assertThat(refusal.at("/data/supported")).contains(Json.of(StatelessMcp.REVISION));
      assertThat(
              agent
                  .request(method, WORKSPACE.deepCopy().set("_meta", incomplete))
                  .at("/error/code")
                  .asInt())
          .as(method)
          .isEqualTo(-32602);
    }
    for (String removed : List.of("ping", "initialize")) {
      assertThat(agent.request(removed, StatelessMcp.params()).at("/error/code").asInt())
          .as(removed)
          .isEqualTo(-32601);
    }
  }

  @Test
  void subscriptionIsAcknowledgedEmptyAndClosed(Sandbox sandbox, GoModule go) {
    JsonNode listen =
        StatelessMcp.params(Json.object("notifications", Json.object("toolsListChanged", true)));
    String tag = "io.modelcontextprotocol/subscriptionId";

    for (Command bridge : List.of(sandbox.proxy().in(go), sandbox.goplex("mcp", "--anywhere"))) {
      Agent agent = sandbox.launch(bridge);
      agent.send(Agent.message("s", "subscriptions/listen", listen));

      JsonNode first = agent.take("the acknowledgment", message -> true);
      JsonNode last = agent.take("the result", message -> true);
      assertThat(first.path("method").asText())
          .isEqualTo("notifications/subscriptions/acknowledged");
      assertThat(first.at("/params/notifications")).isEqualTo(Json.object());
      assertThat(
              List.of(
                  first.at("/params/_meta").path(tag),
                  last.at("/result/_meta").path(tag),
                  last.path("id")))
          .containsOnly(Json.of("s"));
    }
  }

  @Test
  void revisionIsCheckedBeforeAWorkspaceIsKnown(Sandbox sandbox) {
    Agent agent = sandbox.launch(sandbox.goplex("mcp", "--anywhere"));
    JsonNode future =
        Json.object(
            StatelessMcp.VERSION_KEY, "2099-01-01", StatelessMcp.CAPABILITIES_KEY, Json.object());

    assertThat(agent.request("tools/list", Json.object("_meta", future)).at("/error/code").asInt())
        .isEqualTo(-32022);
  }

  @Test
  void callThatWaitsForRootsCanBeCancelled(Sandbox sandbox) {
    Agent agent = sandbox.launch(sandbox.goplex("mcp", "--anywhere"));
    agent.initialize(Agent.NEWEST_LEGACY, Json.object("roots", Json.object()));
    int cancelled = agent.submit("tools/call", WORKSPACE);
    int kept = agent.submit("tools/call", WORKSPACE);

    agent.send(Agent.notification("notifications/cancelled", Json.object("requestId", cancelled)));

    assertThat(ToolResult.of(agent.reply(kept)).error()).contains("not started in a Go module");
    assertThat(agent.untaken()).noneMatch(message -> message.has("result"));
  }

  @Test
  void clientMayProbeAndThenInitialize(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));
    agent.send(Agent.message(0, "server/discover", StatelessMcp.params()));
    assertThat(agent.reply(0).has("result")).isTrue();

    agent.initialize("2025-06-18");

    assertThat(agent.workspace()).contains("ex.test/m");
  }

  @Test
  void batchGetsOneArrayOfReplies(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));
    agent.initialize("2025-03-26");
    JsonNode notification = Agent.notification("notifications/roots/list_changed", Json.object());

    agent.send(Json.of(List.of(notification)));
    agent.send(
        Json.of(
            List.of(
                Agent.message("call", "tools/call", WORKSPACE),
                notification,
                Agent.message("ping", "ping", Json.object()),
                Agent.message("unknown", "no/such", Json.object()))));

    Map<String, JsonNode> replies = new HashMap<>();
    JsonNode batch = agent.take("batch", JsonNode::isArray);
    batch.forEach(reply -> replies.put(reply.path("id").asText(), reply));
    assertThat(batch).hasSize(3);
    assertThat(ToolResult.of(replies.get("call")).answer()).contains("ex.test/m");
    assertThat(replies.get("ping").has("result")).isTrue();
    assertThat(replies.get("unknown").at("/error/code").asInt()).isEqualTo(-32601);
    agent.close();
    assertThat(agent.untaken()).isEmpty();
  }

  @Test
  void batchIsRefusedWhereTheRevisionHasNone(Agent agent) {
    agent.send(Json.of(List.of(Agent.message("call", "tools/call", WORKSPACE))));

    assertThat(agent.take("refusal", message -> true).at("/error/code").asInt()).isEqualTo(-32600);
    assertThat(agent.workspace()).contains("ex.test/m");
  }
}
