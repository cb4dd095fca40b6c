package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What the server starts by itself, and what steers a request, reaches the right editor. */
@EndToEnd
class EditorRoutingIT {
  private static final int CANCELLED = -32800;

  @BeforeAll
  static void shareOneSession(Editor idle) {
    idle.hover("a/a.go", "F()");
  }

  @Test
  void applyEditGoesToTheEditorThatRanTheCommand(GoModule go, Editor other, Editor editor) {
    String file = SampleSources.writeVariable(go, "imports", "1");
    other.open(file);
    editor.open(file, "// One.\n// Two.\n// Three.\n" + go.read(file), 41);
    other.hover(file, "V");

    JsonNode reply =
        editor.command(
            "gopls.add_import", Json.object("URI", editor.uri(file), "ImportPath", "ex.test/m/a"));

    assertThat(reply.has("error")).as("%s", reply).isFalse();
    assertThat(editor.received("workspace/applyEdit")).hasSize(1);
    JsonNode change = editor.received("workspace/applyEdit").get(0).at("/edit/documentChanges/0");
    assertThat(change.at("/textDocument/version").asInt()).isEqualTo(41);
    assertThat(change.at("/edits/0/newText").asText()).contains("ex.test/m/a");
    assertThat(change.at("/edits/0/range/start/line").asInt()).isGreaterThanOrEqualTo(3);
    other.hover(file, "V");
    assertThat(other.received("workspace/applyEdit")).isEmpty();
  }

  @Test
  void showDocumentGoesToTheEditorThatRanTheCommand(Editor other, Editor editor) {
    editor.open("a/a.go");
    other.hover("a/a.go", "F()");
    int name = editor.text("a/a.go").indexOf("F()");
    JsonNode location =
        Json.object(
            "uri", editor.uri("a/a.go"), "range", Lsp.range(editor.text("a/a.go"), name, name));

    editor.command("gopls.add_test", location);

    JsonNode shown = editor.await("window/showDocument", params -> true);
    assertThat(shown.path("uri").asText()).isEqualTo(editor.uri("a/a_test.go"));
    other.hover("a/a.go", "F()");
    assertThat(other.received("window/showDocument")).isEmpty();
  }

  @Test
  void progressKeepsItsTokenAndItsEditor(GoModule go, Editor one, Editor two) {
    SampleSources.writeVariable(go, "progress", "1");
    for (Editor editor : List.of(one, two)) {
      editor.result(
          "workspace/executeCommand", generate(editor, "progress").put("workDoneToken", 7));
      editor.await("$/progress", params -> isProgress(params, "7", "end"));
    }

    for (Editor editor : List.of(one, two)) {
      editor.hover("a/a.go", "F()");
      assertThat(editor.received("$/progress"))
          .filteredOn(params -> params.at("/value/title").asText().contains("generate"))
          .extracting(params -> params.get("token"))
          .containsExactly(Json.of(7));
    }
  }

  @Test
  void longTestRunStallsNobodyAndIsCancelledByItsProgress(
      GoModule go, Editor other, Editor editor) {
    String file = SampleSources.writeVariable(go, "endless", "1");
    go.write(
        "endless/endless_test.go",
        """
        package endless

        import ("os"; "testing"; "time")

        func TestEndless(*testing.T) {
          for _, err := os.Stat("held"); err == nil; _, err = os.Stat("held") {
            time.Sleep(50 * time.Millisecond)
          }
        }
        """);
    go.write("endless/held", "");
    JsonNode tests =
        Json.object("URI", editor.uri("endless/endless_test.go"), "Tests", List.of("TestEndless"));
    int command =
        editor.submit(
            "workspace/executeCommand",
            Json.object("command", "gopls.run_tests", "arguments", List.of(tests)));
    JsonNode token =
        editor
            .await("$/progress", params -> params.at("/value/title").asText().contains("go test"))
            .get("token");
    assertThat(editor.received("window/workDoneProgress/create"))
        .contains(Json.object("token", token));
    other.open(file, SampleSources.variable("endless", "1.5"));
    assertThat(other.hover(file, "V")).contains("var V float64");

    editor.notify("window/workDoneProgress/cancel", Json.object("token", token));

    editor.reply(command);
    // gopls ends only the go command, which leaves the test's own process if that has started.
    go.delete("endless/held");
    editor.await("$/progress", params -> isProgress(params, token.asText(), "end"));
    other.hover(file, "V");
    assertThat(other.received("$/progress").toString()).doesNotContain("go test");
  }

  @Test
  void cancellationHitsOnlyItsOwnRequest(Sandbox sandbox, GoModule go) {
    // A command that runs in the shared session holds up the other editor, until the test lets go.
    sandbox.script(
        "holding/go",
        "case \"$*\" in 'mod edit'*) touch held/running; until [ -e held/go-on ]; do sleep 0.02; done ;; esac\nexec '"
            + Toolchain.go()
            + "' \"$@\"");
    go.write("held/.keep", "");
    Command holding =
        sandbox
            .lsp()
            .in(go)
            .with("PATH", sandbox.path("holding") + ":" + sandbox.path("bin") + ":/usr/bin:/bin");
    try (Editor editor = sandbox.editor(holding, EditorKind.quick());
        Editor other = sandbox.editor(holding, EditorKind.quick())) {
      cancelWhileHeld(go, editor, other);
    }
  }

  private static void cancelWhileHeld(GoModule go, Editor editor, Editor other) {
    JsonNode sameVersion =
        Json.object(
            "URI",
            editor.uri("go.mod"),
            "Version",
            go.read("go.mod").replaceAll("(?s).*\ngo (\\S+).*", "$1"));
    int command =
        editor.submit(
            "workspace/executeCommand",
            Json.object("command", "gopls.edit_go_directive", "arguments", List.of(sameVersion)));
    Patience.await("the command to run").until(() -> Files.exists(go.path("held/running")));
    other.send(Editor.message(50, "textDocument/hover", other.at("a/a.go", "F()")));
    editor.send(Editor.message(50, "textDocument/hover", editor.at("a/a.go", "F()")));
    other.send(Editor.message("50", "textDocument/hover", other.at("a/a.go", "F()")));

    other.notify("$/cancelRequest", Json.object("id", 50));

    assertThat(other.reply(50).at("/error/code").asInt()).isEqualTo(CANCELLED);
    go.write("held/go-on", "");
    editor.reply(command);
    assertThat(editor.reply(50).toString()).contains("func F() int");
    assertThat(other.reply("50").toString()).contains("func F() int");
    assertThat(other.untaken()).isEmpty();
  }

  @Test
  void editorThatNeverAnswersAnEditStallsNobody(Sandbox sandbox, GoModule go, Editor other) {
    String file = SampleSources.writeVariable(go, "silent", "1");
    try (Editor silent = sandbox.editor(go, EditorKind.quick().that(EditorKind.Manner.IGNORES))) {
      silent.open(file, SampleSources.variable("silent", "1.5"));
      JsonNode argument = Json.object("URI", silent.uri(file), "ImportPath", "ex.test/m/a");
      silent.submit(
          "workspace/executeCommand",
          Json.object("command", "gopls.add_import", "arguments", List.of(argument)));
      silent.await("workspace/applyEdit", params -> true);

      assertThat(other.hover(file, "V")).contains("var V int");
    }
  }

  @Test
  void commandFailsIfItsEditorRejectsTheEdit(Sandbox sandbox, GoModule go) {
    try (Editor editor = sandbox.editor(go, EditorKind.quick().that(EditorKind.Manner.REJECTS))) {
      JsonNode argument = Json.object("URI", editor.uri("a/a.go"), "ImportPath", "errors");

      assertThat(editor.command("gopls.add_import", argument).has("error")).isTrue();
      assertThat(editor.received("workspace/applyEdit")).hasSize(1);
    }
  }

  @Test
  void anothersUnsavedTextDoesNotBlockACommand(GoModule go, Editor editor, Editor other) {
    String file = SampleSources.writeVariable(go, "saved", "1");
    other.open(file, SampleSources.variable("saved", "1.5"));

    JsonNode refused = other.request("workspace/executeCommand", generate(other, "saved"));
    assertThat(refused.at("/error/message").asText()).contains("must be saved");
    assertThat(editor.request("workspace/executeCommand", generate(editor, "saved")).has("error"))
        .isFalse();
  }

  @Test
  void lateJoinerGetsRegistrationsAndDiagnostics(Sandbox sandbox, GoModule go, Editor early) {
    String file = "a/late.go";
    go.write(file, "package a\n\nvar Late = brokenOnDisk\n");
    early.awaitDiagnostics(file, found -> found.mention("brokenOnDisk"));

    try (Editor late = sandbox.editor(go)) {
      late.await(
          "client/registerCapability",
          params -> params.toString().contains("workspace/didChangeConfiguration"));
      late.awaitDiagnostics(file, found -> found.mention("brokenOnDisk"));
      assertThat(late.initializeResult()).isEqualTo(early.initializeResult());
    }
    go.delete(file);
  }

  /** A running gopls does not load a new package that nothing imports; a new one does. */
  @Test
  void lateJoinerFindsPackagesMadeSinceTheSessionBegan(Sandbox sandbox, GoModule go, Editor early) {
    early.open("a/a.go");
    early.replace("a/a.go", "F() int", "F() int8");
    assertThat(early.hover("a/a.go", "F()")).contains("int8");
    go.write("since/since.go", "package since\n\nimport \"ex.test/m/a\"\n\nvar S = a.F(1)\n");

    try (Editor late = sandbox.editor(go)) {
      assertThat(late.references("a/a.go", "F()").toString()).contains("since/since.go");
      late.awaitDiagnostics("since/since.go", found -> found.mention("too many arguments"));
    }
    assertThat(early.hover("a/a.go", "F()")).contains("int8");
  }

  @Test
  void commandShowsNoMessageThatGoplsAloneWouldNot(Sandbox sandbox, GoModule go) {
    try (Editor bare = sandbox.editor(go, EditorKind.bare())) {
      assertThat(bare.command("gopls.views").has("result")).isTrue();
      bare.hover("a/a.go", "F()");

      assertThat(bare.received("window/showMessage").toString())
          .doesNotContain("Verbose", "telemetry", "Done.");
    }
  }

  @Test
  void unknownMethodIsLeftToGopls(Editor editor) {
    editor.notify("no/suchNotification", Json.object());

    assertThat(editor.request("no/such", Json.object()).at("/error/code").asInt())
        .isEqualTo(-32601);
    assertThat(editor.command("gopls.views").path("result").toString()).contains("GoMod");
  }

  @Test
  void requestAfterShutdownIsRefusedForThatEditorOnly(Editor editor, Editor other) {
    editor.result("shutdown", NullNode.getInstance());

    assertThat(editor.request("textDocument/hover", editor.at("a/a.go", "F()")).has("error"))
        .isTrue();
    assertThat(other.hover("a/a.go", "F()")).contains("func F() int");
    editor.notify("exit", NullNode.getInstance());
    assertThat(editor.server().awaitExit()).isZero();
    assertThat(other.hover("a/a.go", "F()")).contains("func F() int");
  }

  /** A command that holds up its session until the file {@code PKG/go-on} exists. */
  private static ObjectNode generate(Editor editor, String folder) {
    return Json.object(
        "command", "gopls.generate", "arguments", List.of(Json.object("Dir", editor.uri(folder))));
  }

  private static boolean isProgress(JsonNode params, String token, String kind) {
    return params.path("token").asText().equals(token)
        && params.at("/value/kind").asText().equals(kind);
  }
}
