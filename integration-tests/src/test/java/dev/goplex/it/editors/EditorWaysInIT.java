package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An editor comes by stdio or by TCP, and names its workspace in any way that LSP has. */
@EndToEnd
class EditorWaysInIT {
  private static final String FILE = "a/a.go";
  private static final EditorKind KIND = EditorKind.quick();

  @BeforeAll
  static void shareOneDaemon(Editor idle) {
    idle.hover(FILE, "F()");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
  void editorOnTcpSharesTheGoplsAndKeepsItsText(Sandbox sandbox, GoModule go, Editor onStdio) {
    try (Editor onTcp = sandbox.connect(sandbox.lspPort(go), KIND).initialize(go.root())) {
      onTcp.open(FILE);
      onTcp.replace(FILE, "int { return 1", "int8 { return overTcp");

      onTcp.awaitDiagnostics(FILE, found -> found.mention("overTcp"));
      assertThat(onTcp.hover(FILE, "F()")).contains("func F() int8");
      assertThat(onStdio.hover(FILE, "F()")).contains("func F() int").doesNotContain("int8");
      assertThat(sandbox.status().daemon().engines()).hasSize(1);
      onTcp.quit();
    }
    assertThat(onStdio.hover(FILE, "F()")).contains("func F() int");
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
  void tcpAnswersTheHandshakeOfGoplsRemote(Sandbox sandbox, GoModule go) {
    try (Editor editor = sandbox.connect(sandbox.lspPort(go), KIND)) {
      assertThat(editor.result("gopls/handshake", Json.object("serverID", "1")).isObject())
          .isTrue();

      assertThat(editor.initialize(go.root()).hover(FILE, "F()")).contains("func F() int");
    }
  }

  @Test
  void serverLooksLikeGopls(Sandbox sandbox, GoModule go) {
    try (Editor editor = sandbox.editor(sandbox.lsp().in(go).withoutExtras(), KIND);
        Editor alone = sandbox.editor(sandbox.privateGopls().in(go), KIND)) {
      assertThat(editor.initializeResult()).isEqualTo(alone.initializeResult());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"workspaceFolders", "rootUri", "rootPath"})
  void workspaceComesFromInitialize(String field, Sandbox sandbox, GoModule go) {
    ObjectNode params = KIND.initializeParams(List.of(go.root()));
    params.put("rootPath", go.root().toString());
    params
        .retain("capabilities", "initializationOptions", field)
        .set("clientInfo", Json.object("name", field));

    try (Editor editor = sandbox.launch(sandbox.lsp(), KIND).initialize(params)) {
      assertThat(editor.hover(go.path(FILE), "F()")).contains("func F() int");
      assertThat(sandbox.status().daemon().clients()).contains(new Status.Client(field, "lsp"));
    }
  }

  @Test
  void subfolderOfTheModuleJoinsItsDaemon(Sandbox sandbox, GoModule go) {
    go.write("sub/sub.go", "package sub\n\nimport \"ex.test/m/a\"\n\nvar S = a.Outside\n");
    try (Editor editor = sandbox.editor(go.folder("sub"))) {
      editor.open("sub.go");
      editor.awaitDiagnostics("sub.go", found -> found.mention("a.Outside"));

      go.write("a/outside.go", "package a\n\nvar Outside = 1.5\n");

      assertThat(editor.hover("sub.go", "S =")).contains("var S float64");
      assertThat(sandbox.status().daemon().root()).isEqualTo(go.root().toString());
    }
  }

  @Test
  void foldersAreAddedAndRemovedForOneEditor(Sandbox sandbox, Editor editor, Editor other) {
    GoModule second = sandbox.module("second");
    Path broken = second.write("b/b.go", "package b\n\nvar InSecond = missing\n");
    editor.open(FILE);
    editor.replace(FILE, "F() int", "F() int8");

    editor.changeFolders(List.of(second.root()), List.of());

    assertThat(symbols(editor, "InSecond")).contains("second/b/b.go");
    assertThat(symbols(other, "InSecond")).doesNotContain("second/b/b.go");
    editor.awaitDiagnostics(broken, found -> found.mention("missing"));
    second.write("b/c.go", "package b\n\nvar WrittenLater = 1\n");
    assertThat(symbols(editor, "WrittenLater")).contains("second/b/c.go");

    editor.changeFolders(List.of(), List.of(second.root()));

    assertThat(symbols(editor, "InSecond")).doesNotContain("second/b/b.go");
    editor.awaitDiagnostics(broken, Diagnostics::isEmpty);
    assertThat(editor.hover(FILE, "F()")).contains("func F() int8");
    assertThat(other.diagnostics(broken).published()).isFalse();
  }

  @Test
  void folderInNoModuleIsAddedToASession(Sandbox sandbox, Editor editor) {
    Folder loose = sandbox.folder("loose");
    Path file = loose.write("main.go", "package main\n\nvar V = Beside\n\nfunc main() {}\n");
    loose.write("beside.go", "package main\n\nvar Beside = 1.5\n");

    editor.changeFolders(List.of(loose.root()), List.of());
    editor.open(file);

    assertThat(editor.hover(file, "V")).contains("var V float64");
    assertThat(editor.hover(FILE, "F()")).contains("func F() int");
    assertThat(sandbox.status().daemons()).hasSize(1);
  }

  @Test
  void editorsOwnFileEventsCountInAFolderInNoModule(Sandbox sandbox, Editor editor) {
    Folder loose = sandbox.folder("unwatched");
    Path file = loose.write("main.go", "package main\n\nvar V = Beside\n\nfunc main() {}\n");
    Path beside = loose.write("beside.go", "package main\n\nvar Other = 1\n");
    editor.changeFolders(List.of(loose.root()), List.of());
    editor.open(file);
    editor.awaitDiagnostics(file, found -> found.mention("Beside"));

    loose.saveByRename("beside.go", "package main\n\nvar Beside = 1.5\n");
    JsonNode event = Json.object("uri", editor.uri(beside), "type", 2);
    editor.notify("workspace/didChangeWatchedFiles", Json.object("changes", List.of(event)));

    editor.awaitDiagnostics(file, Diagnostics::isEmpty);
  }

  @Test
  void moduleBelowAFolderInNoModuleIsWatched(Sandbox sandbox, Editor editor) {
    GoModule below = sandbox.module("top/backend");
    Path file = below.path(SampleSources.writeVariable(below, "b", "Later"));
    editor.changeFolders(List.of(sandbox.path("top")), List.of());
    editor.open(file);
    editor.awaitDiagnostics(file, found -> found.mention("Later"));

    below.write("b/later.go", "package b\n\nconst Later = 1\n");

    editor.awaitDiagnostics(file, Diagnostics::isEmpty);
  }

  @Test
  void editorInNoModuleIsServedWithoutADaemon(Sandbox sandbox) {
    Folder loose = sandbox.folder("alone");
    loose.write("main.go", "package main\n\nvar V = 1.5\n\nfunc main() {}\n");
    try (Editor editor = sandbox.editor(loose, KIND.named("loose"))) {
      editor.open("main.go");

      assertThat(editor.hover("main.go", "V")).contains("var V float64");
      assertThat(sandbox.status().daemon().clients())
          .noneMatch(client -> client.name().equals("loose"));
    }
  }

  @Test
  void symlinkedWorkspaceKeepsItsSpelling(Sandbox sandbox, GoModule go, Editor direct) {
    Path link = sandbox.link("my link", go.root());
    String file = SampleSources.writeVariable(go, "linked", "Later");
    try (Editor editor = sandbox.launch(sandbox.lsp().in(link), KIND).initialize(link)) {
      editor.open(file);
      editor.awaitDiagnostics(file, found -> found.mention("Later"));

      go.write("linked/later.go", "package linked\n\nconst Later = 1\n");

      editor.awaitDiagnostics(file, Diagnostics::isEmpty);
      assertThat(uris(editor.references(file, "Later")))
          .containsExactlyInAnyOrder(editor.uri(file), editor.uri("linked/later.go"));
      assertThat(uris(direct.references(file, "Later")))
          .containsExactlyInAnyOrder(direct.uri(file), direct.uri("linked/later.go"));
      assertThat(editor.rename(file, "Later", "Sooner").toString())
          .contains(editor.uri("linked/later.go"));
      go.write("linked/later.go", "package linked\n\nconst Later = 1.5\n");
      assertThat(editor.hover(file, "V")).contains("var V float64");
      assertThat(editor.diagnostics().keySet()).allMatch(path -> path.startsWith(link));
      assertThat(sandbox.status().daemon().engines()).hasSize(1);
    }
  }

  private static String symbols(Editor editor, String query) {
    return editor.result("workspace/symbol", Json.object("query", query)).toString();
  }

  private static List<String> uris(List<JsonNode> locations) {
    return locations.stream().map(location -> location.path("uri").asText()).toList();
  }
}
