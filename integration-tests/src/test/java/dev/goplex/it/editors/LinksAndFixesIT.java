package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The ways between a function and its tests, and the fix for code that is written test first. */
class LinksAndFixesIT extends ExtrasCases {
  private static final String TESTS =
      """
      package links

      import "testing"

      func TestDeleteEmpty(t *testing.T) {}
      func TestDelete(t *testing.T) {}
      func TestDeleteFunc(t *testing.T) {}
      func BenchmarkDelete(b *testing.B) {}
      """;
  private static final String CODE = "package links\n\nfunc Delete() {}\n\nfunc DeleteFunc() {}\n";

  @BeforeAll
  void openLinkedFiles() {
    go.write("links/l.go", "package links\n");
    go.write("links/l_test.go", TESTS);
    open("links/l.go", CODE + "\ntype Buf int\n\nfunc (Buf) Len() {}\n\nfunc Untested() {}\n");
    open("links/x_test.go", "package links_test\n\nfunc ExampleBuf_Len() {}\n");
  }

  @Test
  void lensesLeadToTestsAndBack() {
    assertThat(lenses(on, "links/l.go"))
        .containsExactly(
            "2 Go to TestDelete (+1 more)",
            "2 Go to BenchmarkDelete",
            "4 Go to TestDeleteFunc",
            "8 Go to ExampleBuf_Len");
    assertThat(lenses(on, "links/x_test.go")).containsExactly("2 Go to Buf.Len");
    assertThat(lenses(on, "links/l_test.go")).contains("4 Go to Delete", "6 Go to DeleteFunc");
    assertThat(lenses(off, "links/l.go")).isEmpty();
    assertThat(on.initializeResult().toString()).contains("goplex.goto");
    assertThat(off.initializeResult().toString()).doesNotContain("goplex.goto");
  }

  @Test
  void actionsFollowTheCursorAndTheWantedKinds() {
    assertThat(links(on, Json.object()))
        .containsExactly("Go to TestDelete", "Go to TestDeleteEmpty", "Go to BenchmarkDelete");
    assertThat(links(on, Json.object("only", List.of("source")))).hasSize(3);
    assertThat(links(on, Json.object("only", List.of("source.organizeImports")))).isEmpty();
    assertThat(links(on, Json.object("triggerKind", 2))).isEmpty();
    assertThat(links(off, Json.object())).isEmpty();
  }

  @Test
  void commandShowsTheTestOrNamesItsPlace() {
    JsonNode command = on.result("textDocument/codeLens", on.about("links/l.go")).at("/0/command");

    on.result("workspace/executeCommand", command);
    JsonNode shown = on.await("window/showDocument", any -> true);

    assertThat(shown.path("uri").asText()).isEqualTo(on.uri("links/l_test.go"));
    assertThat(shown.at("/selection/start")).isEqualTo(Lsp.position(5, 5));
    assertThat(on.command("goplex.goto", "nowhere").at("/error/code").asInt()).isEqualTo(-32602);
    try (Editor bare = sandbox.editor(go, EditorKind.bare())) {
      bare.result("workspace/executeCommand", command);
      bare.await("window/showMessage", message -> message.toString().contains("l_test.go:6"));
    }
  }

  @Test
  void functionIsCreatedInTheUnsavedFileUnderTest() {
    go.write("in/in.go", "package in\n");
    on.open("in/in.go", "package in\n\nimport \"time\"\n\nvar Wait time.Duration // unsaved\n", 7);
    open("in/in_test.go", test("in", "", "var n int = Size(\"a\", Wait)\n\tt.Log(n)"));

    JsonNode fix = fixes(on, "in/in_test.go", "Size").path(0);
    apply(on, fix);

    assertThat(fix.path("title").asText()).isEqualTo("Create function Size in in.go");
    assertThat(fix.at("/edit/documentChanges/0/textDocument/version").asInt()).isEqualTo(7);
    assertThat(on.text("in/in.go")).contains("// unsaved", "func Size(", "time.Duration) int {");
    assertThat(fixes(off, "in/in_test.go", "Size").findValuesAsText("title"))
        .contains("Create function Size")
        .doesNotContain("Create function Size in in.go");
    assertVets(on, "in", "in/in.go", "in/in_test.go");
  }

  @Test
  void externalTestGetsANewFileAndNobodySeesTheBlankedText() {
    String file = "ext/new_test.go";
    go.write("ext/ext.go", "package ext\n");
    open(file, test("ext_test", "import \"ex.test/m/ext\"\n", "ext.Run(1, t.Name())"));

    JsonNode fix = fixes(on, file, "Run").path(0);
    on.replace(file, "func Test", "var _ = later\n\nfunc Test");
    on.awaitDiagnostics(file, found -> found.mention("later") && found.mention("ext.Run"));
    on.replace(file, "var _ = later\n\n", "");
    apply(on, fix);

    assertThat(fix.at("/edit/documentChanges/0/kind").asText()).isEqualTo("create");
    assertThat(fixes(off, file, "Run").toString()).doesNotContain("Create function");
    on.awaitDiagnostics(file, found -> found.version() == 3 && found.isEmpty());
    for (Editor editor : List.of(on, off)) {
      assertThat(editor.received("textDocument/publishDiagnostics").toString())
          .doesNotContain("undefined: Run", "imported and not used");
    }
    assertVets(on, "ext", "ext/new.go", file);
  }

  @Test
  void plainEditorGetsPlainEditsAndNoNewFile() {
    go.write("plain/p.go", "package plain\r\n");
    try (Editor bare = sandbox.editor(go, EditorKind.bare())) {
      bare.open("plain/p_test.go", test("plain", "", "One(t.Name())"));
      bare.open("plain/q_test.go", "package plain\n\nfunc helper() { Two() }\n");

      JsonNode fix = fixes(bare, "plain/p_test.go", "One").path(0);
      bare.open("plain/p.go");
      edit(bare, "plain/p.go", fix.at("/edit/changes").path(bare.uri("plain/p.go")).path(0));

      assertThat(fixes(bare, "plain/q_test.go", "Two").toString()).doesNotContain("q.go");
      assertThat(bare.text("plain/p.go")).contains("func One(").doesNotContainPattern("[^\r]\n");
      assertVets(bare, "plain", "plain/p.go", "plain/p_test.go");
    }
  }

  private static String test(String name, String imports, String body) {
    return "package %s\n\nimport \"testing\"\n%s\nfunc TestIt(t *testing.T) {\n\t%s\n}\n"
        .formatted(name, imports, body);
  }

  private static JsonNode fixes(Editor editor, String file, String name) {
    List<JsonNode> diagnostics =
        editor.awaitDiagnostics(file, found -> found.mention(name)).items();
    JsonNode context = Json.object("diagnostics", diagnostics, "only", List.of("quickfix"));
    return editor.result("textDocument/codeAction", actionsAt(editor, file, name + "(", context));
  }

  private static void apply(Editor editor, JsonNode fix) {
    for (JsonNode change : fix.at("/edit/documentChanges")) {
      if (change.has("kind")) {
        editor.open(Lsp.path(change.path("uri").asText()), "");
      } else {
        edit(editor, Lsp.path(change.at("/textDocument/uri").asText()), change.at("/edits/0"));
      }
    }
  }

  private static void edit(Editor editor, Object file, JsonNode edit) {
    editor.change(
        file, Lsp.edited(editor.text(file), edit.path("range"), edit.path("newText").asText()));
  }

  private static List<String> lenses(Editor editor, String file) {
    return editor
        .result("textDocument/codeLens", editor.about(file))
        .valueStream()
        .map(lens -> lens.at("/range/start/line") + " " + lens.at("/command/title").asText())
        .toList();
  }

  private static List<String> links(Editor editor, ObjectNode context) {
    context.putArray("diagnostics");
    return editor
        .result("textDocument/codeAction", actionsAt(editor, "links/l.go", "Delete()", context))
        .valueStream()
        .map(action -> action.path("title").asText())
        .filter(title -> title.startsWith("Go to "))
        .toList();
  }
}
