package dev.goplex.it.compatibility;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Release;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Every command, flag, tool, argument, option and route of the release is still there. */
@EndToEnd
@ParameterizedClass
@EnumSource(Release.class)
class ReleasedInterfacesIT {
  private final Release release;

  ReleasedInterfacesIT(Release release) {
    this.release = release;
  }

  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+)  +[A-Z]");
  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--?[a-z][\\w.-]*\\w");

  @Test
  void commandsAndFlags(Sandbox sandbox) {
    List<String> commands =
        COMMAND
            .matcher(help(release.goplex(sandbox)))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(commands).contains("mcp", "lsp", "setup");

    for (String command : commands) {
      assertThat(flags(sandbox.goplex(command)))
          .as("the flags of " + command)
          .containsAll(flags(release.goplex(sandbox, command)));
    }
  }

  @Test
  void toolsAndArguments(Sandbox sandbox, GoModule go) {
    Map<String, JsonNode> released = schemas(sandbox.agent(release.goplex(sandbox, "mcp").in(go)));
    Map<String, JsonNode> current = schemas(sandbox.agent(go));

    assertThat(released).containsKeys("go_search", "go_apply");
    assertThat(current.keySet()).containsAll(released.keySet());
    released.forEach((tool, schema) -> assertAcceptsAllOf(schema, current.get(tool), tool));
  }

  @Test
  void optionsAndTheirDefaults(Sandbox sandbox, GoModule go) {
    JsonNode released = Json.parse(output(release.goplex(sandbox, "config", "--schema").in(go)));

    assertThat(released.path("properties").has("watcher")).isTrue();
    assertAcceptsAllOf(
        released, Json.parse(output(sandbox.goplex("config", "--schema").in(go))), "settings");
    assertThat(settings(sandbox.goplex("config").in(go)))
        .containsAll(settings(release.goplex(sandbox, "config").in(go)));
  }

  @Test
  void routes(Sandbox sandbox, GoModule go) {
    List<String> released = answersOfRoutes(release.goplex(sandbox).in(go));

    assertThat(released).contains("GET /metrics 200 text/plain", "GET /sse 200 text/event-stream");
    assertThat(answersOfRoutes(sandbox.goplex().in(go))).isEqualTo(released);
  }

  private static List<String> answersOfRoutes(Command goplex) {
    URI url = UrlAgent.printedBy(goplex.args("url"));
    String token = "Bearer " + output(goplex.args("url", "--token")).strip();
    String page = URI.create(output(goplex.args("dashboard", "--print")).strip()).getPath();
    List<String> answers = new ArrayList<>();
    for (String path : List.of("/", "/mcp", "/sse", "/metrics", "/absent", page)) {
      for (String method : List.of("GET", "POST", "DELETE")) {
        String body =
            method.equals("POST") ? UrlAgent.initialize("x", "2025-06-18").toString() : "";
        try (UrlAgent.Answer answer =
            UrlAgent.send(
                method,
                url.resolve(path),
                body,
                "Authorization",
                token,
                "Content-Type",
                "application/json",
                "Accept",
                "application/json, text/event-stream")) {
          answers.add(
              "%s %s %d %s"
                  .formatted(
                      method,
                      path,
                      answer.status(),
                      answer.header("Content-Type").replaceFirst(";.*", "")));
        }
      }
    }
    goplex.args("stop").run().orFail();
    return answers;
  }

  /** A JSON Schema may gain members, types and choices, but no required member. */
  private static void assertAcceptsAllOf(JsonNode released, JsonNode current, String place) {
    assertThat(current.isMissingNode()).as("%s is gone", place).isFalse();
    for (String keyword : List.of("type", "enum")) {
      if (current.has(keyword)) {
        assertThat(values(current.get(keyword)))
            .as("the %s of %s", keyword, place)
            .containsAll(values(released.path(keyword)));
      }
    }
    assertThat(values(released.path("required")))
        .as("what %s requires", place)
        .containsAll(values(current.path("required")));
    released
        .path("properties")
        .forEachEntry(
            (name, member) ->
                assertAcceptsAllOf(
                    member, current.path("properties").path(name), place + "." + name));
  }

  private static List<JsonNode> values(JsonNode oneOrMany) {
    return oneOrMany.isValueNode() ? List.of(oneOrMany) : oneOrMany.valueStream().toList();
  }

  private static Map<String, JsonNode> schemas(Agent agent) {
    return agent
        .request("tools/list", Json.object())
        .at("/result/tools")
        .valueStream()
        .collect(toMap(tool -> tool.path("name").asText(), tool -> tool.path("inputSchema")));
  }

  private static List<String> settings(Command config) {
    return output(config).lines().map(line -> line.replaceAll(" +", " ")).toList();
  }

  private static List<String> flags(Command command) {
    return FLAG.matcher(help(command)).results().map(MatchResult::group).toList();
  }

  private static String help(Command command) {
    Command.Result result = command.args("--help").run().orFail();
    return result.stdout() + result.stderr();
  }

  private static String output(Command command) {
    return command.run().orFail().stdout();
  }
}
