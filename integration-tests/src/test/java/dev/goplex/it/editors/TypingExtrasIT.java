package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is added to hovers and completions. */
class TypingExtrasIT extends ExtrasCases {
  private static final String LIBRARY =
      """
      package lib

      // Visit is called for each.
      type Visit func(n int)

      type Config struct {
      	Value int
      	Hook  Visit
      }

      func Each[T any](a, b T, visits ...Visit) {}

      func Plain(f func(n int), x any) {}
      """;

  @BeforeAll
  void writeLibrary() {
    go.write("lib/lib.go", LIBRARY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          lib.Each(1, len("a,b"), nil, func(n int) {}); true
          lib.Each[int](1, 2, func(n int) {}); true
          _ = lib.Visit(func(n int) {}); true
          _ = lib.Config{Hook: func(n int) {}}; true
          lib.Plain(func(n int) {}, nil); false
          lib.Plain(nil, func(n int) {}); false
          lib.Each(func(n int) {}, nil); false
          """)
  void literalShowsTheTypeThatItIsPassedAs(String statement, boolean named) {
    open("hover/h.go", function("hover", statement));

    String ours = on.hover("hover/h.go", "nc(n int)");
    String plain = off.hover("hover/h.go", "nc(n int)");

    assertThat(plain).doesNotContain("Visit is called");
    if (named) {
      assertThat(ours).startsWith(plain).contains("type Visit func(n int)", "Visit is called");
    } else {
      assertThat(ours).isEqualTo(plain);
    }
  }

  @Test
  void callbackOfWalkDirIsExplainedInPlainTextAndInAClosedFile() {
    go.write(
        "walk/w.go",
        """
        package walk

        import ("io/fs"; "path/filepath")

        var _ = filepath.WalkDir(".", func(string, fs.DirEntry, error) error { return nil })
        """);
    EditorKind plain =
        KIND.withCapability("/textDocument/hover/contentFormat", List.of("plaintext"));

    try (Editor editor = sandbox.editor(go, plain)) {
      assertThat(editor.hover("walk/w.go", "func("))
          .contains("type WalkDirFunc func(", "WalkDirFunc is the type of the function")
          .doesNotContain("```");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          _ = lib.Config{|}; Value Hook
          _ = &lib.Config{ // note~va|~}; Value
          _ = []lib.Config{{va|}}; Value
          _ = lib.Config{vari|}; ''
          """)
  void foreignLiteralOffersOnlyItsFields(String statement, String fields) {
    assertThat(labels(off, statement)).contains("variable");
    assertThat(labels(on, statement))
        .containsExactlyInAnyOrder(fields.isEmpty() ? new String[0] : fields.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_ = local{va|}",
        "_ = lib.Config{Value: va|}",
        "_ = lib.Config{va|, nil}",
        "_ = []lib.Config{va|}",
        "_ = func() lib.Config{va|}",
      })
  void otherPlacesKeepTheirCompletions(String statement) {
    assertThat(labels(on, statement)).contains("variable");
  }

  @Test
  void keyedLiteralVets() {
    JsonNode edit = complete(on, "_ = lib.Config{va|}").at("/items/0/textEdit");
    String text =
        Lsp.edited(on.text("typing/t.go"), edit.path("range"), edit.path("newText").asText());
    go.folder("typing");

    on.change("typing/t.go", text.replaceFirst("\\$\\{1:\\}", "variable"));

    assertThat(on.text("typing/t.go")).contains("{Value: variable}");
    assertVets(on, "typing", "typing/t.go");
  }

  @Test
  void valuesAreOfferedWhereTheAnalyzerIsOff() {
    JsonNode analyses = Json.object("composites", false);
    for (EditorKind kind :
        List.of(
            KIND.withOption("analyses", analyses),
            KIND.withSetting("ui.diagnostic.analyses", analyses))) {
      try (Editor editor = sandbox.editor(go, kind)) {
        assertThat(labels(editor, "_ = lib.Config{va|}")).contains("Value", "variable");
      }
    }
  }

  @Test
  void completionAfterADanglingDotKeepsTheBracket() {
    String statement = "println(local{}., varia|)";

    assertThat(completed(off, statement, "range")).contains("., vvariable\n");
    assertThat(completed(on, statement, "range")).contains("., variable)\n");
    String capability = "/textDocument/completion/completionItem/insertReplaceSupport";
    try (Editor editor = sandbox.editor(go, KIND.withCapability(capability, true))) {
      assertThat(completed(editor, statement, "insert")).contains("., variable)\n");
      assertThat(completed(editor, statement, "replace")).contains("., variable)\n");
    }
    on.change("typing/t.go", completed(on, statement, "range").replace("{}.,", "{}.Value,"));
    go.folder("typing");
    assertVets(on, "typing", "typing/t.go");
  }

  private static String completed(Editor editor, String statement, String range) {
    JsonNode edit = complete(editor, statement).at("/items/0/textEdit");
    return Lsp.edited(editor.text("typing/t.go"), edit.path(range), edit.path("newText").asText());
  }

  private static List<String> labels(Editor editor, String statement) {
    return complete(editor, statement).findValuesAsText("label");
  }

  /** In the statement, a bar is the cursor and a tilde a line feed. */
  private static JsonNode complete(Editor editor, String statement) {
    String marked = function("typing", statement.replace('~', '\n'));
    editor.open("typing/t.go", marked.replace("|", ""));
    return editor.result("textDocument/completion", editor.at("typing/t.go", marked.indexOf('|')));
  }

  private static String function(String name, String statement) {
    return """
        package %s

        import "ex.test/m/lib"

        type local struct{ Value int }

        var _ lib.Visit

        func run(variable int) {
        %s
        }
        """
        .formatted(name, statement);
  }
}
