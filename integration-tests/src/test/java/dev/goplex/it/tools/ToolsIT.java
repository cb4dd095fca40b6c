package dev.goplex.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The tools of gopls, compared with plain {@code gopls mcp} on the same files. */
@EndToEnd
class ToolsIT {
  private static final List<String> READ_ONLY =
      List.of(
          "go_workspace",
          "go_search",
          "go_file_context",
          "go_package_api",
          "go_symbol_references",
          "go_diagnostics",
          "go_rename_symbol");

  @BeforeAll
  static void writeModule(GoModule go) {
    go.write(
        "b/b.go",
        """
        package b

        import "ex.test/m/a"

        // Größe has "quotes", <tags> & a backslash \\, 世界 and 🙂.
        type Größe struct{ N int }

        func (g Größe) Sum() int { return g.N + a.F() }
        """);
    go.write(
        "c/with space.go", "package c\n\nimport \"ex.test/m/a\"\n\nvar Wrong string = a.F()\n");
  }

  @Test
  void allEightAreListedWithTheSchemasOfGopls(Sandbox sandbox, GoModule go, Agent agent) {
    Map<String, JsonNode> ours = tools(agent);
    Map<String, JsonNode> theirs = tools(sandbox.agent(sandbox.plainGopls().in(go)));

    assertThat(theirs).hasSize(8);
    assertThat(ours.keySet()).containsAll(theirs.keySet());
    theirs.forEach(
        (name, tool) -> {
          ObjectNode listed = ours.get(name).deepCopy();
          assertThat(listed.withObject("/inputSchema/properties").remove("limit"))
              .as(name)
              .isNotNull();
          assertThat(listed.get("inputSchema").get("properties"))
              .as(name)
              .containsExactlyInAnyOrderElementsOf(tool.at("/inputSchema/properties"));
          assertThat(listed.at("/inputSchema/required"))
              .as(name)
              .isEqualTo(tool.at("/inputSchema/required"));
          assertThat(listed.get("description").asText())
              .startsWith(tool.get("description").asText().strip());
        });
  }

  @Test
  void toolsThatCountFromZeroSaySo(Agent agent) {
    Map<String, JsonNode> tools = tools(agent);

    for (String name : List.of("go_diagnostics", "go_symbol_references")) {
      assertThat(tools.get(name).get("description").asText()).contains("from 0");
    }
  }

  @Test
  void aLimitCutsTheAnswersOfGopls(Agent agent) {
    assertThat(
            agent
                .call("go_package_api", "packagePaths", List.of("container/ring"), "limit", 600)
                .answer())
        .hasSizeLessThanOrEqualTo(600)
        .contains("(package ring)", "[cut at the limit of 600 bytes");
  }

  @Test
  void arraysNumbersAndBooleansMayComeAsStrings(Agent agent) {
    assertThat(agent.call("go_diagnostics", "files", "[\"b/b.go\"]").answer())
        .isEqualTo(agent.diagnostics("b/b.go"));
    assertThat(agent.call("go_outline", "path", "b", "exported", "true", "limit", "4000").answer())
        .isEqualTo(agent.call("go_outline", "path", "b", "exported", true).answer());
    assertThat(agent.call("go_outline", "path", "b", "exported", "perhaps").error())
        .contains("\"exported\"");
  }

  @Test
  void annotationsLetClientsRunReadOnlyToolsUnprompted(Agent agent) {
    Map<String, JsonNode> tools = tools(agent);

    for (String name : READ_ONLY) {
      assertThat(tools.get(name).at("/annotations/readOnlyHint").asText())
          .as(name)
          .isEqualTo("true");
      assertThat(tools.get(name).at("/annotations/openWorldHint").asText())
          .as(name)
          .isEqualTo("false");
    }
    assertThat(tools.get("go_vulncheck").at("/annotations/openWorldHint").asBoolean(true)).isTrue();
  }

  @Test
  void answersAreThoseOfGoplsByteForByte(Sandbox sandbox, GoModule go, Agent agent) {
    Agent plain = sandbox.agent(sandbox.plainGopls().in(go));
    Path a = go.path("a/a.go");
    Path b = go.path("b/b.go");
    List<ObjectNode> calls =
        List.of(
            Agent.toolCall("go_workspace"),
            Agent.toolCall("go_search", "query", "Größe"),
            Agent.toolCall("go_search", "query", "qqqqzzzz"),
            Agent.toolCall("go_file_context", "file", b),
            Agent.toolCall("go_package_api", "packagePaths", List.of("ex.test/m/b")),
            Agent.toolCall("go_symbol_references", "file", a, "symbol", "F"),
            Agent.toolCall("go_diagnostics"),
            Agent.toolCall("go_diagnostics", "files", List.of(go.path("c/with space.go"))),
            Agent.toolCall("go_rename_symbol", "file", b, "symbol", "Größe", "new_name", "Size"));

    for (ObjectNode call : calls) {
      JsonNode expected = plain.request("tools/call", call);
      assertThat(ToolResult.of(expected).answer()).isNotEmpty();
      assertThat(result(agent, call)).as("%s", call).isEqualTo(expected.get("result"));
      assertThat(result(agent, call)).as("again: %s", call).isEqualTo(expected.get("result"));
    }
    assertThat(go.read("b/b.go")).as("a rename writes nothing").contains("type Größe");
  }

  @Test
  void toolErrorsAreThoseOfGopls(Sandbox sandbox, GoModule go, Agent agent) {
    Agent plain = sandbox.agent(sandbox.plainGopls().in(go));

    for (ObjectNode call :
        List.of(
            Agent.toolCall("go_search", "query", ""),
            Agent.toolCall(
                "go_symbol_references", "file", go.path("a/a.go"), "symbol", "Absent"))) {
      assertThat(ToolResult.of(agent.request("tools/call", call)).error())
          .isEqualTo(ToolResult.of(plain.request("tools/call", call)).error());
    }
  }

  @Test
  void relativePathIsTakenFromTheClientsFolder(Sandbox sandbox, GoModule go, Agent atRoot) {
    Agent inB = sandbox.agent(go.folder("b"));
    String expected = atRoot.references(go.path("a/a.go"), "F");

    assertThat(expected).contains("b/b.go");
    assertThat(atRoot.references("a/a.go", "F")).isEqualTo(expected);
    assertThat(inB.references("../a/a.go", "F")).isEqualTo(expected);
    assertThat(inB.diagnostics("b.go")).isEqualTo(atRoot.diagnostics(go.path("b/b.go")));
    assertThat(inB.call("go_file_context", "file", "b.go").answer()).contains("ex.test/m/b");
    assertThat(atRoot.call("go_file_context", "file", "b.go").isError()).isTrue();
  }

  @Test
  void askingOutsideTheBuildDoesNotChangeLaterAnswers(
      Sandbox sandbox, GoModule go, Agent curious, Agent other) {
    String broken = "package odd\n\nfunc Stray() { outsideTheBuild() }\n";
    go.write("nested/go.mod", GoModule.goMod("ex.test/nested"));
    List<Path> strays =
        List.of(
            go.write("nested/n.go", broken),
            go.write("a/testdata/t.go", broken),
            go.write("tool/ignored.go", "//go:build ignore\n\n" + broken));

    for (Path stray : strays) {
      assertThat(curious.diagnostics(stray)).contains(stray.toString(), "outsideTheBuild");
    }

    // A nested module belongs to the repository, so later answers cover it.
    go.delete("nested");
    Agent plain = sandbox.agent(sandbox.plainGopls().in(go));
    assertThat(other.search("Stray")).isEqualTo(plain.search("Stray"));
    go.write("a/a.go", go.read("a/a.go") + "\n"); // so that no cached answer can hide a change
    assertThat(other.diagnostics())
        .isEqualTo(plain.diagnostics())
        .doesNotContain("outsideTheBuild");
    List.of("a/testdata", "tool").forEach(go::delete);
  }

  private static JsonNode result(Agent agent, JsonNode call) {
    return agent.request("tools/call", call).get("result");
  }

  private static Map<String, JsonNode> tools(Agent agent) {
    Map<String, JsonNode> tools = new TreeMap<>();
    for (JsonNode tool : agent.request("tools/list", Json.object()).at("/result/tools")) {
      tools.put(tool.get("name").asText(), tool);
    }
    return tools;
  }
}
