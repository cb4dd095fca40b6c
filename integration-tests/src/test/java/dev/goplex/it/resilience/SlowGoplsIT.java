package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.SlowGopls;
import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a client can do while gopls keeps it waiting. */
@EndToEnd
class SlowGoplsIT {
  @Test
  void openingNeverWaitsAndListingWaitsOnlyOnce(Sandbox sandbox, GoModule go) {
    SlowGopls gopls = new SlowGopls(sandbox);
    gopls.hold();
    Agent first = sandbox.launch(gopls.proxy(go));
    assertThat(first.request("server/discover", StatelessMcp.params()).has("result")).isTrue();
    assertThat(first.initialize(Agent.NEWEST_LEGACY).has("serverInfo")).isTrue();
    int listing = first.submit("tools/list", Json.object());
    assertThat(first.request("ping", Json.object()).has("result")).isTrue();
    gopls.release();
    JsonNode tools = first.reply(listing).at("/result/tools");
    assertThat(tools.findValuesAsText("name")).contains("go_search");

    gopls.hold();
    Agent inAnotherProject = sandbox.agent(gopls.proxy(sandbox.module("other")));

    assertThat(inAnotherProject.request("tools/list", Json.object()).at("/result/tools"))
        .isEqualTo(tools);
    gopls.release();
    assertThat(inAnotherProject.workspace()).contains("ex.test/other");
  }

  @Test
  void cancelledCallGetsNoReplyAndCostsOthersNothing(Sandbox sandbox, GoModule go) {
    SlowGopls gopls = new SlowGopls(sandbox);
    gopls.hold();
    Agent impatient = sandbox.agent(gopls.proxy(go));
    Agent patient = sandbox.agent(gopls.proxy(go));
    JsonNode search = Agent.toolCall("go_search", "query", "a.F");
    int id = impatient.submit("tools/call", search);
    assertThat(patient.submit("tools/call", search))
        .as("the same call with the same id")
        .isEqualTo(id);
    await("both to attach")
        .until(
            () ->
                sandbox.status().daemons().stream()
                    .anyMatch(daemon -> daemon.clients().size() == 2));

    impatient.send(Agent.notification("notifications/cancelled", Json.object("requestId", id)));
    impatient.request("ping", Json.object());
    gopls.release();

    assertThat(ToolResult.of(patient.reply(id)).answer()).contains("a/a.go");
    assertThat(impatient.search("a.F")).contains("a/a.go");
    impatient.close();
    assertThat(impatient.untaken()).isEmpty();
  }

  @Test
  void progressGoesOnlyToTheCallThatAskedForIt(Sandbox sandbox, GoModule go) {
    SlowGopls gopls = new SlowGopls(sandbox);
    gopls.hold();
    Agent asking = sandbox.agent(gopls.proxy(go));
    Agent other = sandbox.agent(gopls.proxy(go));
    int otherId = other.submit("tools/call", Agent.toolCall("go_workspace"));
    int id =
        asking.submit(
            "tools/call",
            Agent.toolCall("go_workspace").set("_meta", Json.object("progressToken", 0)));

    List<JsonNode> reports = new ArrayList<>();
    reports.add(asking.take("progress", message -> true));
    gopls.release();
    JsonNode next = asking.take("progress or the reply", message -> true);
    while (next.has("method")) {
      reports.add(next);
      next = asking.take("progress or the reply", message -> true);
    }

    assertThat(next.path("id").asInt()).isEqualTo(id);
    assertThat(reports)
        .allSatisfy(
            report -> {
              assertThat(report.path("method").asText()).isEqualTo("notifications/progress");
              assertThat(report.at("/params/progressToken")).isEqualTo(Json.of(0));
            });
    assertThat(reports.stream().map(report -> report.at("/params/progress").asDouble()))
        .isSorted()
        .doesNotHaveDuplicates();
    assertThat(ToolResult.of(other.reply(otherId)).answer()).contains("ex.test/m");
    asking.close();
    assertThat(asking.untaken()).as("after the reply").isEmpty();
    assertThat(other.untaken()).isEmpty();
  }
}
