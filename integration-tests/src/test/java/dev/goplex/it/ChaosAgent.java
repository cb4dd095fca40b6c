package dev.goplex.it;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.util.List;

/** Asks the same two questions all along, so that an answer cached for too long would show. */
final class ChaosAgent extends ChaosClient<Agent> {
  private String mark;

  ChaosAgent(Sandbox sandbox, GoModule go, int seat, long seed, Score score) {
    super(sandbox, go, seat, seed, score);
    mark = changeDisk();
  }

  @Override
  Agent launch() {
    return sandbox.launch(sandbox.proxy().in(go));
  }

  @Override
  Child server(Agent agent) {
    return agent.server();
  }

  @Override
  JsonNode initializeParams() {
    JsonNode client = Json.object("name", folder, "version", "1");
    return Json.object(
        "protocolVersion",
        Agent.NEWEST_LEGACY,
        "capabilities",
        Json.object(),
        "clientInfo",
        client);
  }

  @Override
  void begin(Agent agent) {
    agent.send(Agent.notification("notifications/initialized", Json.object()));
  }

  @Override
  List<Question> change(Agent agent) {
    if (random.nextInt(4) > 0) {
      mark = changeDisk();
    }
    List<JsonNode> calls =
        List.of(
            Agent.toolCall("go_package_api", "packagePaths", List.of("ex.test/m/" + folder)),
            Agent.toolCall(
                "go_symbol_references", "file", go.path(folder + "/seat.go"), "symbol", "Value"));
    return random
        .ints(1 + random.nextInt(3), 0, calls.size())
        .mapToObj(call -> new Question("tools/call", calls.get(call), mark))
        .toList();
  }
}
