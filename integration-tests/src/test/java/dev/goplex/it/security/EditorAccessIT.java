package dev.goplex.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.LinuxProcess;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.SseClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No editor can open a way to the others' text. */
@EndToEnd
@EnabledOnOs(OS.LINUX)
class EditorAccessIT {
  @BeforeAll
  static void shareOneDaemon(Editor idle) {
    idle.hover("a/a.go", "F()");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'command':'gopls.start_debugging','arguments':[ARGUMENT]}",
        "{'command':'gopls.start\\u005fdebugging','arguments':[ARGUMENT]}",
        "{'Command':'gopls.start_debugging','arguments':[ARGUMENT]}",
        "{'command':'gopls.views','COMMAND':'gopls.start_debugging','arguments':[ARGUMENT]}",
        "{'command':'gopls.lsp','arguments':[{'method':'workspace/executeCommand',"
            + "'param':{'command':'gopls.start_debugging','arguments':[ARGUMENT]}}]}"
      })
  void startDebuggingIsRefused(String params, Sandbox sandbox, Editor editor) throws IOException {
    String json = params.replace("ARGUMENT", "{'Addr':'127.0.0.1:0'}").replace('\'', '"');

    editor.sendBody(
        "{\"jsonrpc\":\"2.0\",\"id\":9,\"method\":\"workspace/executeCommand\",\"params\":"
            + json
            + "}");

    assertThat(editor.reply(9).at("/error/message").asText())
        .contains("gopls.start_debugging", "text");
    assertThat(goplsListeners(sandbox)).hasSize(1);
  }

  @Test
  void startDebuggingAsANotificationOpensNothing(Sandbox sandbox, Editor editor)
      throws IOException {
    JsonNode argument = Json.object("Addr", "127.0.0.1:0");
    editor.notify(
        "workspace/executeCommand",
        Json.object("command", "gopls.start_debugging", "arguments", List.of(argument)));

    assertThat(editor.hover("a/a.go", "F()")).contains("func F() int");
    assertThat(goplsListeners(sandbox)).hasSize(1);
  }

  @Test
  void settingsCannotUnsealGoplsOwnPort(Sandbox sandbox, GoModule go) throws IOException {
    JsonNode tools = Json.object("go_workspace", true, "go_search", true, "go_context", true);
    EditorKind kind =
        EditorKind.quick()
            .withOption("mcpTools", tools)
            .withSetting("mcpTools", tools)
            .withSetting("ui.mcpTools", tools);
    try (Editor editor = sandbox.editor(go, kind)) {
      editor.hover("a/a.go", "F()");
      assertSealed(sandbox);

      editor.configure(Json.object("other.mcpTools", tools, "hoverKind", "NoDocumentation"));
      assertThat(editor.hover("a/a.go", "F()")).doesNotContain("returns one");
      assertSealed(sandbox);
    }
  }

  @Test
  void tcpIsRefusedWhereOnlyTheTokenAdmits() {
    try (Sandbox strict = new Sandbox()) {
      strict.set("GOPLEX_AUTH", "token");
      GoModule go = strict.module("m");
      Editor onTcp = strict.connect(strict.lspPort(go), EditorKind.quick());

      JsonNode params = EditorKind.quick().initializeParams(List.of(go.root()));
      onTcp.submit("initialize", params);

      onTcp.awaitEnd();
      assertThat(onTcp.received()).noneMatch(message -> message.has("result"));
      assertThat(onTcp.received().toString()).contains("goplex");
      assertThat(strict.editor(go).hover("a/a.go", "F()")).contains("func F() int");
    }
  }

  private static void assertSealed(Sandbox sandbox) throws IOException {
    int port = goplsListeners(sandbox).get(0).getPort();
    int sessions = 0;
    for (int id = 1; id <= 12; id++) { // gopls numbers its sessions from 1
      Optional<SseClient> connection =
          SseClient.connect(URI.create("http://127.0.0.1:" + port + "/sessions/" + id));
      if (connection.isPresent()) {
        try (SseClient stranger = connection.get()) {
          sessions++;
          assertThat(stranger.request("tools/list", Json.object()).at("/result/tools")).isEmpty();
        }
      }
    }
    assertThat(sessions).isGreaterThanOrEqualTo(2);
  }

  private static List<InetSocketAddress> goplsListeners(Sandbox sandbox) throws IOException {
    return new LinuxProcess(sandbox.status().daemon().engine().pid()).listeners();
  }
}
