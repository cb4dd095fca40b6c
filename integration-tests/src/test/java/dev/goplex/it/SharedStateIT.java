package dev.goplex.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.RpcClient;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What gopls remembers, and what it sends of its own accord, belongs to one editor. */
@EndToEnd
class SharedStateIT {
  private static final String SELF =
      "package s\n\nfunc Self(x int) int {\n\tx = x\n\treturn x\n}\n";

  @Test
  void aQuickFixOutlastsAnotherEditorsTurnAndARestart(
      Sandbox sandbox, GoModule go, Editor editor, Editor other) {
    go.write("s/s.go", "package s\n");
    editor.open("s/s.go", SELF);
    JsonNode diagnostic =
        editor.awaitDiagnostics("s/s.go", shown -> shown.mention("self-assignment")).items().get(0);
    ObjectNode request =
        editor
            .about("s/s.go")
            .setAll(
                Json.object(
                    "range",
                    diagnostic.get("range"),
                    "context",
                    Json.object("diagnostics", List.of(diagnostic))));

    other.open("a/a.go");
    other.awaitDiagnostics("a/a.go", Diagnostics::published);
    assertThat(editor.result("textDocument/codeAction", request).toString())
        .contains("Remove self-assignment");

    sandbox.goplex("restart").in(go).run().orFail();
    assertThat(editor.result("textDocument/codeAction", request).toString())
        .contains("Remove self-assignment");
  }

  @Test
  void aNewFileGetsItsPackageClause(GoModule go, Editor editor, Editor other) {
    other.open("a/a.go");
    go.write("a/new.go", "");

    editor.notify(
        "workspace/didCreateFiles",
        Json.object("files", List.of(Json.object("uri", editor.uri("a/new.go")))));

    assertThat(editor.await("workspace/applyEdit", any -> true).toString()).contains("package a");
    other.hover("a/a.go", "F()");
    assertThat(other.received("workspace/applyEdit")).isEmpty();
  }

  @Test
  void compilerDetailsAreOneEditorsAndOutlastItsSession(
      Sandbox sandbox, GoModule go, Editor editor, Editor other) {
    editor.open("a/a.go");
    other.open("a/a.go");
    editor.awaitDiagnostics("a/a.go", Diagnostics::published);

    editor.command("gopls.gc_details", editor.uri("a/a.go"));
    editor.awaitDiagnostics("a/a.go", shown -> shown.mention("canInlineFunction"));
    other.change("a/a.go", other.text("a/a.go") + "\nvar _ = absent\n");
    assertThat(other.awaitDiagnostics("a/a.go", shown -> shown.mention("absent")).messages())
        .hasSize(1);

    editor.changeFolders(List.of(sandbox.module("second").root()), List.of());
    editor.change("a/a.go", editor.text("a/a.go") + "\n");
    editor.awaitDiagnostics(
        "a/a.go",
        shown -> shown.version() == editor.version("a/a.go") && shown.mention("canInlineFunction"));
    editor.command("gopls.gc_details", editor.uri("a/a.go"));
    editor.awaitDiagnostics("a/a.go", Diagnostics::isEmpty);
  }

  @Test
  void aDocumentIsShownOnlyOnceItsEditIsApplied(Sandbox sandbox, GoModule go) {
    Editor editor =
        sandbox.editor(
            go,
            EditorKind.full()
                .that(EditorKind.Manner.IGNORES)
                .withCapability("/window/showDocument", Json.object("support", true)));
    editor.open("a/a.go");
    int function = editor.text("a/a.go").indexOf("F()");
    JsonNode place =
        Json.object(
            "uri",
            editor.uri("a/a.go"),
            "range",
            Lsp.range(editor.text("a/a.go"), function, function));

    for (boolean applied : List.of(false, true)) {
      int asked = editor.received("workspace/applyEdit").size();
      int command =
          editor.submit(
              "workspace/executeCommand",
              Json.object("command", "gopls.add_test", "arguments", List.of(place)));
      Patience.await("the edit").until(() -> editor.received("workspace/applyEdit").size() > asked);
      editor.hover("a/a.go", "F()");
      assertThat(editor.received("window/showDocument")).isEmpty();

      JsonNode edit =
          editor.received().stream()
              .filter(message -> message.path("method").asText().equals("workspace/applyEdit"))
              .toList()
              .get(asked);
      editor.send(
          Json.object(
              "jsonrpc", "2.0", "id", edit.get("id"), "result", Json.object("applied", applied)));
      editor.reply(command);
      assertThat(editor.received("window/showDocument")).hasSize(applied ? 1 : 0);
    }
  }

  @Test
  void aByteThatIsNotUtf8IsReadAsGoplsReadsIt(Editor editor) {
    editor.open("a/a.go");
    String text = "package a\n\n/* \u00e9 */ func Latin() {}\n";
    String change =
        RpcClient.notification(
                "textDocument/didChange",
                Json.object(
                    "textDocument",
                    Json.object("uri", editor.uri("a/a.go"), "version", 9),
                    "contentChanges",
                    List.of(Json.object("text", text))))
            .toString();

    editor.sendBytes(
        ("Content-Length: " + change.length() + "\r\n\r\n" + change).getBytes(ISO_8859_1));

    assertThat(
            editor
                .result(
                    "textDocument/hover",
                    editor.about("a/a.go").set("position", Lsp.position(2, 13)))
                .toString())
        .contains("func Latin()");
  }

  @Test
  void goplsIsToldOfTheSettingsFilesAndOfVsCode(Sandbox sandbox, GoModule go) {
    go.write(".vscode/settings.json", "{\"gopls\": {\"ui.semanticTokens\": true}}");
    assertThat(
            sandbox
                .editor(go, EditorKind.bare())
                .initializeResult()
                .at("/capabilities/semanticTokensProvider")
                .isObject())
        .isTrue();

    Editor code = sandbox.editor(go, EditorKind.full().named("Visual Studio Code"));
    code.open("a/a.go");
    code.await(
        "client/registerCapability", params -> params.toString().contains(go.path("a") + "\""));
  }

  @Test
  void everyCommandOfGoplsHasItsKind(Sandbox sandbox, GoModule go) {
    String kinds =
        new Folder(Product.checkout())
            .read("daemon/src/main/java/dev/goplex/editors/CommandKind.java");

    assertThat(
            sandbox
                .editor(sandbox.privateGopls().in(go), EditorKind.bare())
                .initializeResult()
                .at("/capabilities/executeCommandProvider/commands"))
        .isNotEmpty()
        .allSatisfy(
            command ->
                assertThat(kinds)
                    .containsPattern("[\" ]" + command.asText().replace("gopls.", "") + "[\" ]"));
  }
}
