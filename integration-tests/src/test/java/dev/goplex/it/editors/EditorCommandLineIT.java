package dev.goplex.it.editors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** {@code goplex-lsp} as a stand-in for the gopls command: its flags, its workspace and its end. */
@EndToEnd
class EditorCommandLineIT {
  private static final EditorKind KIND = EditorKind.quick();

  @Test
  void serveFlagsAreTakenAndTheTraceIsThisEditorsAlone(Sandbox sandbox, GoModule go, Editor other) {
    Command command =
        sandbox.goplex(
            "lsp",
            "-vv",
            "-remote=auto",
            "-remote.listen.timeout",
            "1m",
            "serve",
            "-mode=stdio",
            "-debug=localhost:0",
            "-profile.cpu",
            sandbox.path("cpu"),
            "-rpc.trace",
            "-logfile",
            sandbox.path("trace"));
    Editor editor = sandbox.editor(command.in(go), KIND);
    other.open("a/other.go", "package a\n\nfunc Secret() {}\n");
    assertThat(other.hover("a/other.go", "Secret")).contains("Secret");

    assertHovers(editor);
    editor.quit();

    assertThat(editor.server().awaitExit()).isZero();
    assertThat(sandbox.read("trace"))
        .contains("already running at 127.0.0.1:" + sandbox.status().daemon().port())
        .containsPattern("Sending .*\"initialize\"")
        .containsPattern("Received .*F returns one")
        .doesNotContain("Secret");
    assertThat(sandbox.path("cpu")).doesNotExist();
  }

  @Test
  void badFlagsAreRefusedWithTheRemedy(Sandbox sandbox) {
    Map.of(
            "-listen=localhost:0",
            "goplex url --lsp",
            "-mcp.listen=localhost:0",
            "goplex url",
            "-nope",
            "not defined: -nope",
            "-port=x",
            "up to 65535")
        .forEach(
            (flag, remedy) -> {
              Command.Result result = sandbox.lsp("serve", flag).run();

              assertThat(result.exitCode()).isEqualTo(2);
              assertThat(result.stderr()).contains(remedy);
              assertThat(result.stdout()).isEmpty();
            });
  }

  @Test
  void otherSubCommandsAreGoplsOwn(Sandbox sandbox, GoModule go) {
    for (String line : List.of("version -json", "-v version", "format absent.go", "nonsense")) {
      Object[] words = line.split(" ", -1);

      Command.Result ours = sandbox.lsp("-gopls", Toolchain.gopls()).args(words).in(go).run();

      Command.Result theirs = sandbox.privateGopls(words).in(go).run();
      assertThat(ours.stdout()).as(line).isEqualTo(theirs.stdout());
      assertThat(ours.exitCode()).as(line).isEqualTo(theirs.exitCode());
      assertThat(ours.stdout() + ours.stderr()).as(line).isNotEmpty();
    }
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void linkedAsGoplsItFindsTheRealOne(Sandbox sandbox, GoModule go) {
    Path link = sandbox.link("first/gopls", Product.program("goplex-lsp"));
    sandbox.set("PATH", link.getParent() + ":" + sandbox.path("bin") + ":/usr/bin:/bin");

    assertThat(sandbox.command(link, "version").run().orFail().stdout())
        .startsWith("golang.org/x/tools/gopls v");
    assertHovers(sandbox.editor(sandbox.command(link).in(go), KIND));
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  @Test
  void workspaceComesFromInitialize(Sandbox sandbox, GoModule go) {
    Command elsewhere = sandbox.lsp().in(sandbox.module("elsewhere"));
    Editor byFolders =
        sandbox.launch(elsewhere, KIND).initialize(sandbox.folder("notes").root(), go.root());
    Editor byUri =
        sandbox
            .launch(elsewhere, KIND)
            .initialize(KIND.initializeParams(List.of()).put("rootUri", Lsp.uri(go.root())));
    Editor byPath =
        sandbox
            .launch(elsewhere, KIND)
            .initialize(KIND.initializeParams(List.of()).put("rootPath", go.root().toString()));
    Editor rootless = sandbox.launch(sandbox.lsp().in(go), KIND).initialize();

    for (Editor editor : List.of(byFolders, byUri, byPath, rootless)) {
      editor.open(go.path("a/a.go"));
      assertThat(editor.hover(go.path("a/a.go"), "F()")).contains("F returns one");
    }
    Status.Daemon daemon = sandbox.status().daemon();
    assertThat(daemon.root()).isEqualTo(go.root().toString());
    assertThat(daemon.clients()).hasSize(4);
  }

  @Test
  void outsideAModuleAPrivateGoplsServesAndEndsWithTheBridge(Sandbox sandbox, GoModule go) {
    Folder loose = sandbox.folder("loose");
    loose.write("a/a.go", go.read("a/a.go"));
    Editor polite = sandbox.launch(sandbox.lsp().in(go), KIND).initialize(loose.root());
    Editor killed = sandbox.editor(loose, KIND);
    assertHovers(polite);
    assertHovers(killed);
    ProcessHandle bridge = killed.server().process().toHandle();
    long gopls = bridge.children().findFirst().orElseThrow().pid();

    polite.quit();
    bridge.destroyForcibly();

    assertThat(polite.server().awaitExit()).isZero();
    Processes.awaitEnd(gopls);
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void shutdownStartsNoDaemon(Sandbox sandbox, Editor editor) {
    assertHovers(editor);
    sandbox.goplex("stop", "--all").run().orFail();

    editor.quit();

    assertThat(editor.server().awaitExit()).isZero();
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void nothingIsServedBeforeInitialize(Sandbox sandbox, GoModule go) {
    Editor editor = sandbox.launch(sandbox.lsp().in(go), KIND);

    assertThat(
            editor.request("workspace/symbol", Json.object("query", "F")).at("/error/code").asInt())
        .isEqualTo(-32002);
    editor.notify("exit", Json.object());

    assertThat(editor.server().awaitExit()).isEqualTo(1);
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void oversizedBodyIsSkippedButBrokenHeadersEndTheBridge(Editor editor) {
    int length = (64 << 20) + 1;
    editor.sendBytes(("Content-Length: " + length + "\r\n\r\n").getBytes(UTF_8));
    assertComplains(editor, "64 MB");
    editor.sendBytes(new byte[length]);
    assertHovers(editor);

    editor.sendBytes("Content-Length: many\r\n\r\n".getBytes(UTF_8));

    assertComplains(editor, "not a number");
    assertThat(editor.server().awaitExit()).isEqualTo(1);
    assertThat(editor.server().stderr()).contains("64 MB", "not a number").doesNotContain("\tat ");
  }

  @Test
  void missingGoplsFailsInitializeWithTheRemedy(Sandbox sandbox, GoModule go) {
    for (Path root : List.of(go.root(), sandbox.home())) {
      Editor editor = sandbox.launch(sandbox.lsp("-gopls", sandbox.path("absent/gopls")), KIND);

      assertThat(
              editor
                  .request("initialize", KIND.initializeParams(List.of(root)))
                  .at("/error/message")
                  .asText())
          .contains("gopls not found", "go install");
    }
  }

  private static void assertHovers(Editor editor) {
    editor.open("a/a.go");
    assertThat(editor.hover("a/a.go", "F()")).contains("F returns one");
  }

  private static void assertComplains(Editor editor, String cause) {
    editor.take(
        "error about " + cause, message -> message.at("/error/message").asText().contains(cause));
    editor.await("window/showMessage", params -> params.path("message").asText().contains(cause));
  }
}
