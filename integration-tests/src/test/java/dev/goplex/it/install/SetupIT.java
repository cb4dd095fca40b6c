package dev.goplex.it.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.ToolScript;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** {@code goplex setup}, on real files. */
@EndToEnd
class SetupIT {
  private static final Object[] ALL = {
    "claude", "cursor", "codex", "vscode", "gemini", "zed", "opencode"
  };
  private static final Map<String, String> USER_FILES =
      Map.of(
          ".claude.json", "{\n  \"numStartups\": 3,\n  \"mcpServers\": {}\n}",
          ".cursor/mcp.json", "",
          ".codex/config.toml", "# mine\r\nmodel = \"m\"\r\n",
          ".config/Code/User/mcp.json", "\uFEFF{ }",
          ".gemini/settings.json", "{\"theme\":\"é\"}",
          ".config/zed/settings.json", "// Zed\n{\n\t\"vim_mode\": true, // yes\n}\n",
          ".config/opencode/opencode.jsonc", "{\"mcp\": {\"servers\": {}}}");

  @Test
  void foundClientsAreSetUpOnceAndRestored(Sandbox sandbox, GoModule go) {
    Folder home = sandbox.folder("home");
    USER_FILES.forEach(home::write);
    String command = Product.program("gopls-mcp-proxy").toString();

    assertThat(sandbox.goplex("setup", "--dry-run").run().orFail().stdout())
        .contains("+ command = \"" + command);
    USER_FILES.forEach((file, text) -> assertThat(home.read(file)).isEqualTo(text));

    sandbox.goplex("setup").run().orFail();
    assertThat(sandbox.goplex("setup").run().orFail().stdout().lines())
        .hasSize(12)
        .allMatch(line -> line.contains("already set up"));
    USER_FILES.forEach(
        (file, text) -> {
          assertThat(home.read(file)).contains('"' + command + '"');
          assertThat(home.read(file + ".before-goplex")).isEqualTo(text);
        });
    String written = Json.parse(home.read(".claude.json")).at("/mcpServers/gopls/command").asText();
    // Gemini CLI's entry may give an unset variable its own name as value.
    assertThat(
            sandbox.agent(sandbox.command(written).in(go).with("GOFLAGS", "$GOFLAGS")).workspace())
        .contains("ex.test/m");

    sandbox.goplex("setup", "--remove").run().orFail();
    USER_FILES.forEach((file, text) -> assertThat(home.read(file)).isEqualTo(text));
  }

  @Test
  void partsCanBeLeftOutAndTheUsersOwnHooksStay(Sandbox sandbox) {
    String settings =
        "{\n  \"hooks\": {\n    \"PostToolUse\": [\n      {\n        \"hooks\": [{\"command\": \"mine\"}]\n      }\n    ]\n  },\n  \"n\": 1\n}\n";
    Folder home = sandbox.folder("home");
    home.write(".claude/settings.json", settings);

    sandbox.goplex("setup", "claude", "--no-tools", "--no-lsp").run().orFail();
    assertThat(home.read(".claude/settings.json"))
        .contains(
            "goplex' hook claude",
            "SessionStart",
            "\n        \"hooks\": [{\"command\": \"mine\"}]\n");
    assertThat(List.of(".claude.json", ".claude/skills"))
        .allSatisfy(file -> assertThat(home.path(file)).doesNotExist());

    sandbox.goplex("setup", "claude", "--allow").run().orFail();
    home.write(
        ".claude/settings.json",
        home.read(".claude/settings.json").replace("\"n\": 1", "\"n\": 2"));
    sandbox.goplex("setup", "--remove").run().orFail();
    assertThat(home.read(".claude/settings.json"))
        .isEqualTo(settings.replace("\"n\": 1", "\"n\": 2"));
  }

  /**
   * The Go extension reads the first and third lines of {@code go version -m}, and runs the
   * program.
   */
  @Test
  void vsCodeGetsAProgramThatItTakesForAnUpToDateGopls(Sandbox sandbox, GoModule go) {
    sandbox.goplex("setup", "vscode").with("GOOS", "plan9").run().orFail();
    String program =
        Json.parse(sandbox.read("home/.config/Code/User/settings.json"))
            .at("/go.alternateTools/gopls")
            .asText();

    List<String> lines = go.go("version", "-m", program).orFail().stdout().lines().toList();
    assertThat(lines.get(0)).endsWith(" " + go.go("env", "GOVERSION").stdout().strip());
    assertThat(lines.get(2)).contains("(devel)");
    assertThat(sandbox.command(program, "version", "-json").run().orFail().stdout())
        .contains("golang.org/x/tools/gopls");
    Editor editor =
        sandbox.editor(sandbox.command(program).in(go), EditorKind.quick().named("code"));
    assertThat(editor.hover("a/a.go", "F()")).contains("func F() int");
    assertThat(sandbox.status().daemon().clients())
        .containsExactly(new Status.Client("code", "lsp"));

    sandbox.goplex("setup", "vscode", "--remove").run().orFail();
    assertThat(Path.of(program)).doesNotExist();
  }

  @Test
  void aSecondGoplsPluginIsPointedOut(Sandbox sandbox) {
    sandbox.write(
        "home/.claude/settings.json", "{\"enabledPlugins\": {\"gopls-lsp@official\": true}}");

    for (String command : List.of("setup", "doctor")) {
      assertThat(sandbox.goplex(command).run().stdout())
          .contains("claude plugin disable gopls-lsp@official");
    }
  }

  @Test
  void entriesOfFormatOneAreUpgradedAndRemoved(Sandbox sandbox, GoModule go) {
    ToolScript.read("setup-format-1.txt")
        .forEach(script -> script.steps().forEach(step -> go.write(step.argument(), step.body())));
    sandbox.write("home/.cursor/mcp.json", go.read(".cursor/mcp.json"));
    sandbox.link("bin/gopls-mcp-proxy", Product.program("gopls-mcp-proxy"));
    assertThat(sandbox.goplex("doctor").run().stdout()).contains("without --standby");

    sandbox.goplex("setup", "--project").args(ALL).in(go).run().orFail();
    for (String file :
        List.of(".mcp.json", ".codex/config.toml", ".gemini/settings.json", "opencode.json")) {
      assertThat(go.read(file)).contains("--standby").doesNotContain("lean");
    }
    assertThat(List.of(".codex/config.toml", ".gemini/settings.json"))
        .allSatisfy(
            file ->
                assertThat(go.read(file))
                    .contains("SSH_AUTH_SOCK", "SSL_CERT_FILE", "GOPLEX_TOKEN"));

    sandbox.goplex("setup", "--project", "--remove").in(go).run().orFail();
    assertThat(sandbox.command("grep", "-rl", "gopl", go.root()).run().stdout()).isEmpty();
  }

  @Test
  void projectFilesGetTheBareName(Sandbox sandbox, GoModule go) {
    List<String> files =
        List.of(
            ".mcp.json",
            ".cursor/mcp.json",
            ".codex/config.toml",
            ".vscode/mcp.json",
            ".gemini/settings.json",
            ".zed/settings.json",
            "opencode.json");

    sandbox.goplex("setup", "--project").args(ALL).in(go.path("a")).run().orFail();
    assertThat(files).allSatisfy(file -> assertThat(go.read(file)).contains("\"gopls-mcp-proxy\""));
    assertThat(sandbox.home().resolve(".claude.json")).doesNotExist();

    sandbox.goplex("setup", "--project", "--remove").in(go).run().orFail();
    assertThat(files).allSatisfy(file -> assertThat(go.path(file)).doesNotExist());
  }

  @Test
  void linkAndModeAreKeptAndPlainGoplsComesBack(Sandbox sandbox) throws IOException {
    String plain = "{\"n\":1,\"mcpServers\":{\"go\":{\"command\":\"gopls\",\"args\":[\"mcp\"]}}}";
    Path real = sandbox.write("dotfiles/mcp.json", plain);
    Set<PosixFilePermission> mode = PosixFilePermissions.fromString("rw-rw----");
    Files.setPosixFilePermissions(real, mode);
    Path link = sandbox.link("home/.cursor/mcp.json", Path.of("../../dotfiles/mcp.json"));

    sandbox.goplex("setup", "cursor").run().orFail();
    assertThat(link).isSymbolicLink();
    assertThat(Files.getPosixFilePermissions(real)).isEqualTo(mode);
    assertThat(real).content().contains("gopls-mcp-proxy");

    Files.writeString(real, Files.readString(real).replace("\"n\":1", "\"n\":2"));
    sandbox.goplex("setup", "cursor", "--remove").run().orFail();
    assertThat(real).hasContent(plain.replace("\"n\":1", "\"n\":2"));
    assertThat(real.getParent().toFile().list()).containsExactly("mcp.json");
  }

  @Test
  void badFilesAreLeftAloneAndTheRestIsDone(Sandbox sandbox) throws IOException {
    Path broken = sandbox.write("home/.claude.json", "{\n\"a\": }");
    sandbox.write("home/.codex/config.toml", "#".repeat((1 << 20) + 1));
    Files.write(
        sandbox.write("home/.gemini/settings.json", ""), "\n\n// é\n{}".getBytes(ISO_8859_1));
    sandbox.folder("home/.cursor/mcp.json");

    Command.Result result = sandbox.goplex("setup").args(ALL).run();

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stderr())
        .hasLineCount(4)
        .contains(
            broken + " was left alone: line 2",
            "limit of 1 MiB",
            "line 3 is not valid UTF-8",
            "not a readable file");
    assertThat(broken).hasContent("{\n\"a\": }");
    assertThat(sandbox.read("home/.config/zed/settings.json")).contains("gopls-mcp-proxy");
    assertThat(sandbox.goplex("setup", "vim").run().exitCode()).isEqualTo(2);
  }
}
