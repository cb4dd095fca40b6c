package dev.goplex.it.editors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Sandbox;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Bad input gets its editor a clear error, on stdio and on TCP, and costs the others nothing. */
@EndToEnd
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class EditorBadInputIT {
  private static final String FILE = "a/a.go";

  enum Way {
    STDIO,
    TCP;

    Editor connect(Sandbox sandbox, GoModule go) {
      return this == STDIO
          ? sandbox.launch(sandbox.lsp().in(go), EditorKind.quick())
          : sandbox.connect(sandbox.lspPort(go), EditorKind.quick());
    }
  }

  @BeforeAll
  static void shareOneDaemon(Editor idle) {
    idle.hover(FILE, "F()");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          STDIO | Content-Length: many        | Content-Length
          TCP   | Content-Length: many        | Content-Length
          STDIO | Content-Length: -1          | Content-Length
          TCP   | Content-Length: -1          | Content-Length
          STDIO | Content-Type: text/plain    | Content-Length
          TCP   | Content-Type: text/plain    | Content-Length
          STDIO | Content-Length: 99999999999 | 64
          TCP   | Content-Length: 99999999999 | 64
          STDIO | ENDLESS                     | header
          TCP   | ENDLESS                     | header
          """)
  void brokenHeaderEndsTheConnectionWithAReason(
      Way way, String header, String reason, Sandbox sandbox, GoModule go, Editor other) {
    try (Editor editor = way.connect(sandbox, go).initialize(go.root())) {
      editor.hover(FILE, "F()");

      editor.sendBytes(
          (header.equals("ENDLESS") ? "X".repeat(20_000) : header + "\r\n\r\n").getBytes(UTF_8));

      assertThat(nextError(editor).path("message").asText())
          .contains(reason)
          .doesNotContain("Exception");
      editor.awaitEnd();
    }
    assertUndisturbed(other);
  }

  @ParameterizedTest
  @EnumSource
  void badMessageGetsOneErrorAndTheConversationGoesOn(
      Way way, Sandbox sandbox, GoModule go, Editor other) {
    String hover = "{'jsonrpc':'2.0','id':70,'method':'textDocument/hover','params':";
    Map<String, Integer> codes = new LinkedHashMap<>();
    codes.put("not json", -32700);
    codes.put("", -32700);
    codes.put(hover + "{'position':", -32700);
    codes.put(hover + "{'position':{},,}}", -32700);
    codes.put(hover + "[".repeat(5000) + "]".repeat(5000) + "}", -32700);
    codes.put("42", -32600);
    codes.put("{'jsonrpc':'2.0','id':{},'method':'textDocument/hover'}", -32600);
    try (Editor editor = way.connect(sandbox, go).initialize(go.root())) {
      codes.forEach(
          (body, code) -> {
            editor.sendBody(body.replace('\'', '"'));

            JsonNode error = nextError(editor);
            assertThat(error.path("code").asInt()).as("%.80s", body).isEqualTo(code);
            assertThat(error.path("message").asText()).isNotBlank().doesNotContain("Exception");
            assertThat(editor.hover(FILE, "F()")).contains("func F() int");
          });
      assertThat(editor.untaken()).isEmpty();
    }
    assertUndisturbed(other);
  }

  @ParameterizedTest
  @EnumSource
  void editOutsideTheDocumentIsReported(Way way, Sandbox sandbox, GoModule go, Editor other) {
    try (Editor editor = way.connect(sandbox, go).initialize(go.root())) {
      editor.open(FILE);
      JsonNode range = Json.object("start", Lsp.position(90, 0), "end", Lsp.position(91, 0));

      editor.notify(
          "textDocument/didChange",
          Json.object(
              "textDocument", Json.object("uri", editor.uri(FILE), "version", 2),
              "contentChanges", List.of(Json.object("range", range, "text", "x"))));

      JsonNode shown =
          editor.await("window/showMessage", params -> params.path("type").asInt() == 1);
      assertThat(shown.path("message").asText()).contains(FILE).doesNotContain("Exception");
      assertUndisturbed(other);
      editor.change(FILE, editor.text(FILE).replace("F() int", "F() int8"), 3);
      assertThat(editor.hover(FILE, "F()")).contains("func F() int8");
    }
  }

  @ParameterizedTest
  @EnumSource
  void senselessParametersHarmNobody(Way way, Sandbox sandbox, GoModule go, Editor other) {
    List<JsonNode> senseless =
        List.of(
            NullNode.getInstance(),
            Json.of(List.of(1)),
            Json.object("textDocument", 1, "event", 1, "changes", 1),
            Json.object("textDocument", Json.object("uri", "file:///%zz%00", "text", "")),
            Json.object("textDocument", Json.object("uri", "untitled:1", "text", "package x")));
    try (Editor editor = way.connect(sandbox, go).initialize(go.root())) {
      for (JsonNode params : senseless) {
        for (String method : List.of("didOpen", "didChange", "didSave", "didClose")) {
          editor.notify("textDocument/" + method, params);
        }
        editor.notify("workspace/didChangeWorkspaceFolders", params);
        editor.notify("workspace/didChangeWatchedFiles", params);
        editor.notify("$/cancelRequest", params);
        assertThat(editor.request("textDocument/hover", params).at("/result/contents")).isEmpty();
      }

      assertThat(editor.hover(FILE, "F()")).contains("func F() int");
    }
    assertUndisturbed(other);
  }

  @ParameterizedTest
  @EnumSource
  void lifecycleOutOfOrderIsAnError(Way way, Sandbox sandbox, GoModule go) {
    try (Editor editor = way.connect(sandbox, go)) {
      JsonNode early = editor.request("textDocument/hover", editor.at(go.path(FILE), "F()"));
      assertThat(early.at("/error/code").asInt()).isEqualTo(-32002);

      editor.initialize(go.root());
      JsonNode again =
          editor.request("initialize", EditorKind.bare().initializeParams(List.of(go.root())));

      assertThat(again.at("/error/code").asInt()).isEqualTo(-32600);
      assertThat(editor.hover(FILE, "F()")).contains("func F() int");
    }
  }

  private static JsonNode nextError(Editor editor) {
    return editor.take("error", message -> message.has("error")).get("error");
  }

  private static void assertUndisturbed(Editor other) {
    assertThat(other.hover(FILE, "F()")).contains("func F() int");
    assertThat(other.received("window/showMessage")).isEmpty();
    assertThat(other.untaken()).isEmpty();
  }
}
