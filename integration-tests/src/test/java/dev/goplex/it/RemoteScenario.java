package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Patience;
import dev.goplex.harness.RpcClient;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.nio.file.Path;

/** An editor and an agent on a laptop with no Go, whose module and gopls are on a server. */
final class RemoteScenario {
  /** The server, with the module of {@link GoModule} at {@code root}, and the way to it. */
  interface Site {
    String root();

    Invitation invitation();

    String token();

    void write(String file, String text);

    /** Puts a command on the laptop's side of the link. */
    Command onLaptop(Command command);

    /** From now on packets vanish, and neither end is told. */
    void cut();

    void restore();
  }

  private static final String FILE = "a/a.go";

  private final Site site;
  private final Sandbox laptop;
  private final GoModule copy;

  RemoteScenario(Site site, Sandbox laptop) {
    this.site = site;
    this.laptop = laptop;
    copy = laptop.module("my work/m");
    copy.delete("go.mod");
    laptop.set("PATH", laptop.folder("no-programs").root());
  }

  void run() {
    strangersAreRefused();

    Path tokenFile = laptop.write("token", site.token() + "\n");
    Editor editor =
        laptop.editor(pinned("lsp").args("-v", "--token-file", tokenFile), EditorKind.quick());
    Agent agent = laptop.agent(pinned("mcp").with("GOPLEX_TOKEN", site.token()));
    unsavedTextIsTheEditorsAlone(editor, agent);
    pathsInSourceTextStay(agent);
    goRootOpensAsACopy(editor);
    editsOutliveTheLink(editor, agent);
    editor.quit();
  }

  private void strangersAreRefused() {
    Command wrongToken = pinned("mcp").with("GOPLEX_TOKEN", "goplex1_" + "0".repeat(64));
    Command unpinned = bridge("mcp").with("GOPLEX_TOKEN", site.token());

    assertThat(refusalOf(wrongToken)).contains("the token is not that of the server");
    assertThat(refusalOf(unpinned.args("--fingerprint", "0".repeat(64))))
        .contains("has the fingerprint " + site.invitation().fingerprint());
    // To a loopback address, such as a container's published port, it would not try TLS.
    if (!site.invitation().address().matches("(localhost|127\\.).*")) {
      assertThat(refusalOf(unpinned)).contains("trusted authority", "--fingerprint");
    }
  }

  private void unsavedTextIsTheEditorsAlone(Editor editor, Agent agent) {
    editor.open(FILE);
    editor.change(
        FILE,
        """
        package a

        import "strings"

        const Here = "%s"

        func F() int { return strings.Count(Here, "/") + unsaved }
        """
            .formatted(editor.uri(FILE)));

    editor.awaitDiagnostics(FILE, found -> found.mention("undefined: unsaved"));
    assertThat(editor.hover(FILE, "Here,")).contains("my%20work/m/a");
    assertThat(editor.rename(FILE, "Here,", "There").findValuesAsText("uri"))
        .containsOnly(editor.uri(FILE));
    assertThat(agent.diagnostics(copy.path(FILE))).contains("No diagnostics");
  }

  private void pathsInSourceTextStay(Agent agent) {
    String line = "var X, Y = a.F(), \"" + site.root() + "/data\"";
    site.write("b/b.go", "package b\n\nimport \"ex.test/m/a\"\n\n" + line + "\n");

    assertThat(agent.references(copy.path(FILE), "F"))
        .contains("Located in the file: " + copy.path("b/b.go"), line);
    assertThat(
            agent.call("go_rename_symbol", "file", FILE, "symbol", "F", "new_name", "G").answer())
        .contains("--- " + copy.path("b/b.go"), "--- " + copy.path(FILE))
        .contains("-" + line, "+" + line.replace("a.F", "a.G"));
  }

  private void goRootOpensAsACopy(Editor editor) {
    Path strings = definition(editor, FILE, "Count(");

    assertThat(strings).startsWith(laptop.state().resolve("remote")).hasFileName("strings.go");
    assertThat(laptop.command("/bin/ls", "-l", strings).run().stdout()).startsWith("-r--------");
    editor.open(strings);
    assertThat(editor.hover(strings, "Count(s, substr string)")).contains("func Count(");
    Path utf8 = definition(editor, strings, "RuneCountInString(s)");
    assertThat(utf8).startsWith(laptop.state().resolve("remote"));
    assertThat(editor.text(utf8)).contains("func RuneCountInString(");
  }

  private void editsOutliveTheLink(Editor editor, Agent agent) {
    // Enough for the daemon to replace the bridge's journal by a checkpoint.
    String text = editor.text(FILE);
    for (int i = 0; i < 8; i++) {
      editor.change(FILE, text + ("// padding " + i + "\n").repeat(5000));
      editor.hover(FILE, "Here,");
    }

    site.cut();
    editor.replace(FILE, "func F()", "// unsaved came through.\nconst unsaved = 2\n\nfunc F()");
    int hover = editor.submit("textDocument/hover", editor.at(FILE, "unsaved }"));
    int search = agent.submit("tools/call", Agent.toolCall("go_search", "query", "b.X"));
    Patience.await("the editor's bridge to give the link up and dial again")
        .until(() -> editor.server().stderr().split("using the daemon at", -1).length > 2);
    editor.replace(FILE, "= 2", "= missing");
    site.restore();

    assertThat(editor.reply(hover).at("/result/contents/value").asText()).contains("came through");
    assertThat(ToolResult.of(agent.reply(search)).answer())
        .contains(copy.path("b/b.go").toString());
    editor.awaitDiagnostics(FILE, found -> found.mention("undefined: missing"));
  }

  private static Path definition(Editor editor, Object file, String place) {
    return Lsp.path(
        editor.result("textDocument/definition", editor.at(file, place)).at("/0/uri").asText());
  }

  private String refusalOf(Command bridge) {
    Command.Result result =
        bridge.run(RpcClient.message(1, "tools/call", Agent.toolCall("go_workspace")) + "\n");
    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stdout()).doesNotContain("ex.test");
    assertThat(result.stderr()).doesNotContain(site.token());
    return result.stderr();
  }

  private Command pinned(String protocol) {
    return bridge(protocol).args("--fingerprint", site.invitation().fingerprint());
  }

  private Command bridge(String protocol) {
    return site.onLaptop(laptop.goplex(protocol, "--remote", site.invitation().address()))
        .args("--map-path", copy.root() + "=" + site.root())
        .in(copy);
  }
}
