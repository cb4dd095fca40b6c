package dev.goplex.it.clients;

import static dev.goplex.fixtures.RealClient.call;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.RealClient;
import dev.goplex.fixtures.ScriptedModel;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real Claude Code, after {@code goplex setup} and with the plugin. */
@EndToEnd
class ClaudeCodeIT {
  static final String CALLER = "package b\n\nimport \"ex.test/m/a\"\n\nvar B = a.F()\n";
  static final String BROKEN_CALLER = "not enough arguments in call to a.F";

  private RealClient claude;

  @BeforeEach
  void install(Sandbox sandbox, GoModule go) {
    claude = RealClient.install(sandbox, "claude", "@anthropic-ai/claude-code@2.1.357");
    sandbox.set("ANTHROPIC_BASE_URL", ScriptedModel.URL);
    sandbox.set("ANTHROPIC_API_KEY", "none");
    sandbox.set("CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC", 1);
    go.write("b/b.go", CALLER);
  }

  @Test
  void setupGivesItToolsErrorsAndTheLanguageServer(Sandbox sandbox, GoModule go) {
    sandbox.goplex("setup", "claude", "--allow").run().orFail();

    RealClient.Run inGo = converse(go, work(go, "mcp__gopls__"));
    assertThat(inGo.seen())
        .contains(
            "b/b.go\\n  5: var B = a.F()", "F returns one", "1 new compile error", BROKEN_CALLER);
    assertThat(servers(inGo)).containsExactly("gopls connected");
    assertThat(sandbox.logs()).contains("lsp client Claude Code");
    assertThat(sandbox.read("home/.claude/settings.json"))
        .contains("go_find")
        .doesNotContain("go_apply");

    RealClient.Run outside = converse(sandbox.folder("notes"), List.of());
    assertThat(servers(outside)).containsExactly("gopls connected");
    assertThat(outside.seen()).doesNotContain("go_find", "mcp__gopls");

    sandbox.goplex("setup", "--remove").run().orFail();
    assertThat(servers(converse(go, List.of()))).isEmpty();
    assertThat(sandbox.home().resolve(".claude/skills/goplex-lsp")).doesNotExist();
    assertThat(sandbox.home().resolve(".claude/settings.json")).doesNotExist();
  }

  @Test
  void callsFollowItIntoAWorktree(Sandbox sandbox, GoModule go) {
    go.commit();
    sandbox.goplex("setup", "claude", "--allow", "--no-hook", "--no-lsp").run().orFail();
    Path file = go.path(".claude/worktrees/side/a/broken.go");

    RealClient.Run run =
        converse(
            go,
            List.of(
                call("mcp__gopls__go_check"),
                call("EnterWorktree", "name", "side"),
                call(
                    "Write",
                    "file_path",
                    file,
                    "content",
                    "package a\n\nvar X = onlyInTheWorktree\n"),
                call("mcp__gopls__go_check")));

    assertThat(run.seen())
        .containsSubsequence("No compile errors", "a/broken.go:3:9: undefined: onlyInTheWorktree");
  }

  @Test
  void thePluginGivesTheSameAndSetupAddsNothingTwice(Sandbox sandbox, GoModule go) {
    for (String program : List.of("goplex", "gopls-mcp-proxy", "goplex-lsp")) {
      sandbox.link("bin/" + program, Product.program(program));
    }
    sandbox.goplex("setup", "claude").run().orFail();
    claude.run(go, List.of(), "plugin", "validate", Product.checkout().resolve("claude-plugin"));
    claude.run(go, List.of(), "plugin", "marketplace", "add", Product.checkout());
    claude.run(go, List.of(), "plugin", "install", "goplex@goplex");
    assertThat(sandbox.goplex("doctor").run().stdout())
        .contains("repeats what the goplex plugin gives");

    sandbox.goplex("setup", "claude", "--allow").run().orFail();
    RealClient.Run run = converse(go, work(go, "mcp__plugin_goplex_gopls__"));

    assertThat(servers(run)).containsExactly("plugin:goplex:gopls connected");
    assertThat(run.seen())
        .contains("5: var B = a.F()", "F returns one", BROKEN_CALLER)
        .containsOnlyOnce("1 new compile error");
  }

  /** The second conversation runs while a command of the first does. */
  @Test
  void twoConversationsInOneTreeEachHearTheirOwn(Sandbox sandbox, GoModule go) {
    sandbox.goplex("setup", "claude", "--no-tools", "--no-lsp").run().orFail();
    String second =
        "env -u CLAUDECODE " + claude.program() + " -p Work. --allowedTools=Write,Bash </dev/null";

    RealClient.Run first =
        claude.run(
            go,
            List.of(
                call(
                    "Bash",
                    "command",
                    "printf 'package a\\n\\nvar One = ofTheFirst\\n' > a/one.go && false"),
                call("Bash", "command", second),
                call(
                    "Write",
                    "file_path",
                    go.path("a/two.go"),
                    "content",
                    "package a\n\nvar Two = ofTheSecond\n"),
                call(
                    "Bash",
                    "command",
                    "cp " + sandbox.path("seen.json") + " " + sandbox.path("second.json")),
                Json.object()),
            "-p",
            "Work.",
            "--allowedTools=Bash");

    assertThat(first.seen())
        .contains("undefined: ofTheFirst", "Not from your edits: 1 error in 1 file")
        .doesNotContain("undefined: ofTheSecond");
    assertThat(sandbox.read("second.json"))
        .contains("1 new compile error", "undefined: ofTheSecond")
        .doesNotContain("undefined: ofTheFirst");
  }

  private static List<JsonNode> work(GoModule go, String prefix) {
    Path file = go.path("a/a.go");
    return List.of(
        call(prefix + "go_references", "symbol", "a.F"),
        call(
            "LSP", "operation", "hover", "filePath", go.path("b/b.go"), "line", 5, "character", 11),
        call("Read", "file_path", file, "offset", 4),
        call("Edit", "file_path", file, "old_string", "func F()", "new_string", "func F(n int)"));
  }

  private RealClient.Run converse(Folder folder, List<JsonNode> calls) {
    return claude.run(
        folder,
        calls,
        "-p",
        "Work.",
        "--output-format=stream-json",
        "--verbose",
        "--allowedTools=Edit,Write,EnterWorktree");
  }

  /** Each MCP server with its state, as the conversation's first message has them. */
  private static List<String> servers(RealClient.Run run) {
    return run.output()
        .lines()
        .filter(line -> line.contains("\"mcp_servers\""))
        .limit(1)
        .flatMap(line -> Json.parse(line).get("mcp_servers").valueStream())
        .map(server -> server.get("name").asText() + " " + server.get("status").asText())
        .toList();
  }
}
