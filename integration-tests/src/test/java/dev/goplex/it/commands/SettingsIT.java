package dev.goplex.it.commands;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.PortOpenings;
import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Settings files, as attached agents and editors feel them. */
@EndToEnd
class SettingsIT {
  static final String USER_FILE = "home/.config/goplex/config.toml";
  private static final String TAGGED =
      "//go:build integration\n\npackage a\n\nfunc Tagged() int { return F() }\n";

  @Test
  void tagSetOnceReachesAgentAndEditorAndOutlastsABrokenFile(Sandbox sandbox, GoModule go) {
    go.write("a/tagged.go", TAGGED);
    Path file =
        go.write(".vscode/settings.json", "{\n  \"go.buildTags\": \"integration\", // for all\n}");
    Agent agent = sandbox.agent(go);
    Editor editor =
        sandbox.editor(
            go, EditorKind.quick().withSetting("build.buildFlags", List.of("-tags=mine")));
    assertSeeTagged(agent, editor, true);

    go.write(".vscode/settings.json", "{\n  \"go.buildTags\": \n}");
    assertSeeTagged(agent, editor, true);
    editor.await("window/showMessage", message -> message.toString().contains(file + ":3: "));
    assertThat(sandbox.logs()).containsOnlyOnce(file + ":3: ");

    go.write(".vscode/settings.json", "{}");
    assertSeeTagged(agent, editor, false);

    sandbox.write(".goplex.toml", "env.GOFLAGS = '-tags=integration'");
    assertSeeTagged(agent, editor, true);
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  @Test
  void tasteFillsGapsButNeverOverridesAnEditor(Sandbox sandbox, GoModule go) {
    go.write(
        ".zed/settings.json",
        "{\"lsp\":{\"gopls\":{\"initialization_options\":{\"hoverKind\":\"NoDocumentation\"}}}}");
    Editor choosy =
        sandbox.editor(go, EditorKind.quick().withOption("hoverKind", "FullDocumentation"));

    assertThat(choosy.hover("a/a.go", "F()")).contains("F returns one");
    assertThat(sandbox.editor(go, EditorKind.bare()).hover("a/a.go", "F()"))
        .contains("func F()")
        .doesNotContain("F returns one");
    assertThat(sandbox.agent(go).call("go_definition", "symbol", "a.F").answer())
        .contains("F returns one");
  }

  @Test
  void optionsInFilesTakeEffectUnderAttachedClients(Sandbox sandbox, GoModule go) {
    go.write(
        "a/a_test.go", "package a\n\nimport \"testing\"\n\nfunc TestF(t *testing.T) { F() }\n");
    String file = SampleSources.writeVariable(go, "named", "1");
    Agent agent = sandbox.agent(go);
    Editor editor = sandbox.editor(go, EditorKind.quick().named("Mine"));
    editor.open(file);
    assertThat(tools(agent)).contains("go_search");
    assertThat(lenses(editor)).contains("Go to TestF");

    go.write(".goplex.toml", "tools = ['go_search']\ntest-links = false\nfollow-disk = 'Mine'");
    assertThat(tools(agent)).contains("go_workspace").doesNotContain("go_search");
    assertThat(lenses(editor)).doesNotContain("Go to TestF");
    assertThat(editor.hover(file, "V")).contains("var V int");
    go.write(file, SampleSources.variable("named", "1.5"));
    assertThat(editor.hover(file, "V")).contains("var V float64");

    go.write(".goplex.local.toml", "hibernate-after = '1s'");
    await("sleep").until(() -> sandbox.status().daemon().engines().isEmpty());
  }

  @Test
  void authComesFromTheUsersFileAlone(Sandbox sandbox, GoModule go) throws IOException {
    sandbox.write(USER_FILE, "auth = 'token'\ntrust.allow = ['/']");
    go.write(".goplex.toml", "auth = 'auto'");

    assertThat(PortOpenings.ask(sandbox.lspPort(go), PortOpenings.mcp("x", "")))
        .startsWith("HTTP/1.1 401");
    assertThat(sandbox.logs()).contains(".goplex.toml:1: auth may be set only");
  }

  @Test
  void changeOfScopeMovesBridgesThatParseNoSettings(Sandbox sandbox, GoModule go) {
    Folder lists = sandbox.folder("lists");
    lists.write("made", "");
    go.write(".goplex.toml", "gopls.local = 'ex.test'");
    Agent agent = sandbox.agent(sandbox.proxy().with("GOPLEX_CLASS_LISTS", lists.root()).in(go));
    Editor editor =
        sandbox.editor(
            sandbox.lsp().with("GOPLEX_CLASS_LISTS", lists.root()).in(go), EditorKind.quick());
    editor.open("a/a.go", "package a\n\nfunc Unsaved() {}\n");
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(editor.hover("a/a.go", "Unsaved")).contains("func Unsaved()");

    sandbox.write(USER_FILE, "scope = 'machine'");

    assertThat(agent.references(sandbox.module("other").path("a/a.go"), "F"))
        .contains("other/a/a.go");
    assertThat(editor.hover("a/a.go", "Unsaved")).contains("func Unsaved()");
    assertThat(sandbox.status().daemons())
        .filteredOn(daemon -> !daemon.clients().isEmpty())
        .singleElement()
        .returns(sandbox.home().toString(), Status.Daemon::root);
    agent.close();
    editor.close();
    for (String list : List.of("mcp.classes", "lsp.classes")) {
      assertThat(lists.read(list))
          .contains("DaemonChoice")
          .doesNotContain("dev/goplex/config/", "jackson", "tomlj");
    }
  }

  @Test
  void configShowsOriginsAndChecksAgainstTheRealGopls(Sandbox sandbox, GoModule go) {
    Path file =
        go.write(
            ".goplex.toml",
            "[gopls]\nhoverKind = 'SingleLine'\nanalyses.shadow = true\ncodelenses.test = true\ngofumt = true\nenv.CC = 'x'");

    assertThat(sandbox.goplex("config").in(go.folder("a")).run().orFail().stdout())
        .containsPattern("gopls.hoverKind = \"SingleLine\" +# \\Q" + file + "\\E:2")
        .containsPattern("watcher = \"auto\" +# default");
    JsonNode all = Json.parse(sandbox.goplex("config", "--json").in(go).run().orFail().stdout());
    assertThat(all.path("heldBack"))
        .contains(
            Json.object("name", "env.CC", "source", file.toString(), "value", "x", "line", 6));
    assertThat(all.path("problems"))
        .singleElement()
        .asString()
        .contains(file + ":5: ", "did you mean", "gofumpt");
    JsonNode schema = Json.parse(sandbox.goplex("config", "--schema").run().orFail().stdout());
    assertThat(schema.at("/definitions/gopls/properties/hoverKind/enum").toString())
        .contains("SingleLine");
  }

  private static void assertSeeTagged(Agent agent, Editor editor, boolean seen) {
    // References cover every build, so it is the note that tells whether this one has the file.
    assertThat(!agent.diagnostics("a/tagged.go").contains("outside the client's build"))
        .as("the agent sees it")
        .isEqualTo(seen);
    assertThat(editor.references("a/a.go", "F()").toString().contains("tagged.go"))
        .as("the editor sees it")
        .isEqualTo(seen);
  }

  private static List<String> tools(Agent agent) {
    return agent
        .request("tools/list", Json.object())
        .at("/result/tools")
        .valueStream()
        .map(tool -> tool.path("name").asText())
        .toList();
  }

  private static String lenses(Editor editor) {
    return editor.result("textDocument/codeLens", editor.about("a/a.go")).toString();
  }
}
