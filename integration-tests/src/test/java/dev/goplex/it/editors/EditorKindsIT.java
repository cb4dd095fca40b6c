package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Command;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Answers are shaped for each editor's capabilities and settings, and equal editors share. */
@EndToEnd
class EditorKindsIT {
  private static final String FILE = "a/a.go";
  private static final String DOC = "F returns one";

  @BeforeAll
  static void shareOneDaemon(Editor idle) {
    idle.hover(FILE, "F()");
  }

  @Test
  void equalEditorsShareOneSession(Sandbox sandbox) {
    GoModule go = sandbox.module("equal");
    List<Editor> editors = List.of(sandbox.editor(go), sandbox.editor(go), sandbox.editor(go));
    editors.forEach(editor -> assertThat(editor.hover(FILE, "F()")).contains(DOC));

    JsonNode daemon = daemonOf(sandbox, go);
    assertThat(daemon.path("sessions")).hasSize(1);
    assertThat(daemon.path("clients"))
        .extracting(client -> client.path("name").asText() + " " + client.path("protocol").asText())
        .containsExactly("test-editor lsp", "test-editor lsp", "test-editor lsp");

    try (Editor unlike = sandbox.editor(go, EditorKind.bare())) {
      assertThat(unlike.hover(FILE, "F()")).contains(DOC);
      assertThat(daemonOf(sandbox, go).path("sessions")).hasSize(2);
      assertThat(daemonOf(sandbox, go).path("engines")).hasSize(1);
    }
    editors.forEach(Editor::close);
  }

  @Test
  void answersFollowCapabilities(Sandbox sandbox, GoModule go, Editor full) {
    EditorKind plain =
        EditorKind.bare().withCapability("/textDocument/hover/contentFormat", List.of("plaintext"));
    try (Editor bare = sandbox.editor(go, plain)) {
      assertThat(bare.hover(FILE, "F()")).contains(DOC).doesNotContain("```");
      assertThat(full.hover(FILE, "F()")).contains(DOC, "```go");
      assertThat(firstSymbol(bare).has("location")).isTrue();
      assertThat(firstSymbol(full).has("selectionRange")).isTrue();
      assertThat(bare.received()).noneMatch(message -> message.has("id") && message.has("method"));
    }
  }

  @Test
  void answersFollowOptionsAndSettings(Sandbox sandbox, GoModule go, Editor usual) {
    EditorKind quick = EditorKind.quick();
    try (Editor byOption = sandbox.editor(go, quick.withOption("hoverKind", "NoDocumentation"));
        Editor bySetting = sandbox.editor(go, quick.withSetting("hoverKind", "NoDocumentation"))) {
      assertThat(byOption.hover(FILE, "F()")).contains("func F").doesNotContain(DOC);
      assertThat(bySetting.hover(FILE, "F()")).contains("func F").doesNotContain(DOC);
      assertThat(usual.hover(FILE, "F()")).contains(DOC);
    }
  }

  @Test
  void configurationChangeIsOneEditorsAndKeepsItsText(Editor editor, Editor other) {
    editor.open(FILE);
    editor.replace(FILE, "F() int", "F() int8");
    assertThat(editor.hover(FILE, "F()")).contains(DOC);

    editor.configure(Json.object("hoverKind", "NoDocumentation"));
    assertThat(editor.hover(FILE, "F()")).contains("func F() int8").doesNotContain(DOC);
    assertThat(other.hover(FILE, "F()")).contains(DOC).doesNotContain("int8");

    editor.configure(Json.object());
    assertThat(editor.hover(FILE, "F()")).contains("func F() int8", DOC);
  }

  @Test
  void configurationChangeReplacesDiagnostics(GoModule go, Editor editor, Editor other) {
    String file =
        SampleSources.writeVariable(go, "vet", "1\n\nfunc G(x int) int { x = x; return x }");
    for (Editor each : List.of(editor, other)) {
      each.open(file);
      each.awaitDiagnostics(file, found -> found.mention("self-assignment"));
    }

    editor.configure(Json.object("analyses", Json.object("assign", false)));

    editor.awaitDiagnostics(file, Diagnostics::isEmpty);
    other.hover(file, "V");
    assertThat(other.diagnostics(file).mention("self-assignment")).isTrue();
  }

  @Test
  void eachBridgeKeepsItsBuildEnvironment(Sandbox sandbox, GoModule go, Editor usual) {
    go.write("tags/on.go", "//go:build extra\n\npackage tags\n\nconst C = \"on\"\n");
    go.write("tags/off.go", "//go:build !extra\n\npackage tags\n\nconst C = \"off\"\n");
    String file = SampleSources.writeVariable(go, "tags", "C");
    Command server = sandbox.lsp().in(go).with("GOFLAGS", "-tags=extra");
    try (Editor tagged = sandbox.editor(server, EditorKind.quick())) {
      assertThat(tagged.hover(file, "C")).contains("\"on\"");
      assertThat(usual.hover(file, "C")).contains("\"off\"");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"REJECTS", "IGNORES"})
  void unhelpfulClientAttachesFirst(EditorKind.Manner manner, Sandbox sandbox, GoModule go) {
    EditorKind kind = EditorKind.quick().withOption("local", manner.name()); // a new session
    try (Editor first = sandbox.editor(go, kind.that(manner));
        Editor full = sandbox.editor(go, kind)) {
      full.open(FILE);
      full.replace(FILE, "return 1", "return missing");
      full.awaitDiagnostics(FILE, found -> found.mention("missing"));
      assertThat(full.completion(FILE, "return ")).isNotEmpty();
      full.await("client/registerCapability", params -> true);
      full.command("gopls.add_import", Json.object("URI", full.uri(FILE), "ImportPath", "errors"));
      assertThat(full.received("workspace/applyEdit")).hasSize(1);

      assertThat(first.hover(FILE, "F()")).contains(DOC);
    }
  }

  private static JsonNode firstSymbol(Editor editor) {
    return editor.result("textDocument/documentSymbol", editor.about(FILE)).path(0);
  }

  private static JsonNode daemonOf(Sandbox sandbox, GoModule go) {
    return Json.parse(sandbox.goplex("status", "--json").run().orFail().stdout())
        .path("daemons")
        .valueStream()
        .filter(daemon -> daemon.path("root").asText().equals(go.root().toString()))
        .findFirst()
        .orElseThrow();
  }
}
