package dev.goplex.it.clients;

import static dev.goplex.fixtures.RealClient.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.RealClient;
import dev.goplex.fixtures.ScriptedModel;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The real Codex, Gemini CLI and OpenCode, after {@code goplex setup}. */
@EndToEnd
@EnabledIfSystemProperty(
    named = "goplex.clients",
    matches = "true",
    disabledReason = "run scripts/test --clients")
class OtherClientsIT {
  private static final String REFERENCE = "5: var B = a.F()";
  private static final String EDIT = "sed -i 's/func F()/func F(n int)/' a/a.go";

  @BeforeEach
  void writeCaller(GoModule go) {
    go.write("b/b.go", ClaudeCodeIT.CALLER);
    go.commit();
  }

  @Test
  void codex(Sandbox sandbox, GoModule go) {
    RealClient codex = RealClient.install(sandbox, "codex", "@openai/codex@0.177.3");
    sandbox.write(
        "home/.codex/config.toml",
        "model = \"scripted\"\nmodel_provider = \"scripted\"\n\n[model_providers.scripted]\nname = \"scripted\"\nbase_url = \""
            + ScriptedModel.URL
            + "/v1\"\n");
    Object[] line = {
      "exec",
      "--skip-git-repo-check",
      "--dangerously-bypass-hook-trust",
      "--sandbox=danger-full-access",
      "Work."
    };
    sandbox.goplex("setup", "codex").run().orFail();

    assertThat(
            codex
                .run(
                    go,
                    List.of(
                        call("mcp__gopls/go_references", "symbol", "a.F"),
                        call("exec_command", "cmd", EDIT)),
                    line)
                .seen())
        .contains(REFERENCE, "1 new compile error", ClaudeCodeIT.BROKEN_CALLER);
    RealClient.Run outside = codex.run(sandbox.folder("notes"), List.of(), line);
    assertThat(outside.seen()).isNotEmpty().doesNotContain("go_find");
    assertThat(outside.output()).doesNotContainPattern("(?i)mcp.*failed");

    sandbox.goplex("setup", "--remove").run().orFail();
    assertThat(codex.run(go, List.of(), line).seen()).isNotEmpty().doesNotContain("go_find");
  }

  @Test
  void gemini(Sandbox sandbox, GoModule go) {
    RealClient gemini = RealClient.install(sandbox, "gemini", "@google/gemini-cli@0.72.0");
    sandbox.set("GEMINI_CLI_HOME", sandbox.path("elsewhere"));
    sandbox.set("GEMINI_API_KEY", "none");
    sandbox.set("GOOGLE_GEMINI_BASE_URL", ScriptedModel.URL);
    sandbox.set("GEMINI_CLI_TRUST_WORKSPACE", true);
    sandbox.write(
        "elsewhere/.gemini/settings.json",
        "{\"security\": {\"auth\": {\"selectedType\": \"gemini-api-key\"}}, \"privacy\": {\"usageStatisticsEnabled\": false}}");
    Object[] line = {"--model=gemini-2.5-pro", "--yolo", "--prompt=Work."};
    sandbox.goplex("setup", "gemini").run().orFail();

    assertThat(
            gemini
                .run(
                    go,
                    List.of(
                        call("mcp_gopls_go_references", "symbol", "a.F"),
                        call("run_shell_command", "command", EDIT)),
                    line)
                .seen())
        .contains(REFERENCE, "1 new compile error", ClaudeCodeIT.BROKEN_CALLER);
    RealClient.Run outside = gemini.run(sandbox.folder("notes"), List.of(), line);
    assertThat(outside.seen()).isNotEmpty().doesNotContain("go_find");
    assertThat(outside.output()).doesNotContain("MCP issues");

    sandbox.goplex("setup", "--remove").run().orFail();
    assertThat(gemini.run(go, List.of(), "mcp", "list").output()).contains("No MCP servers");
  }

  @Test
  void openCode(Sandbox sandbox, GoModule go) {
    RealClient openCode = RealClient.install(sandbox, "opencode", "opencode-ai@1.19.5");
    sandbox.set("XDG_CACHE_HOME", sandbox.path("cache"));
    sandbox.set("OPENCODE_DISABLE_MODELS_FETCH", true);
    sandbox.write(
        "home/.config/opencode/opencode.json",
        Json.object(
                "model",
                "anthropic/claude-sonnet-4-5",
                "provider",
                Json.object(
                    "anthropic",
                    Json.object(
                        "options",
                        Json.object("baseURL", ScriptedModel.URL + "/v1", "apiKey", "none"))))
            .toString());
    sandbox.goplex("setup", "opencode").run().orFail();
    Path file = go.path("a/a.go");

    // It has no hooks, but shows the language server's errors after a write.
    assertThat(
            openCode
                .run(
                    go,
                    List.of(
                        call("gopls_go_references", "symbol", "a.F"),
                        call("read", "filePath", file),
                        call(
                            "write",
                            "filePath",
                            file,
                            "content",
                            "package a\n\nfunc F(n int) int { return missing }\n")),
                    "run",
                    "Work.")
                .seen())
        .contains(REFERENCE, "undefined: missing");
    assertThat(sandbox.logs()).contains("lsp client");
    assertThat(openCode.run(sandbox.folder("notes"), List.of(), "mcp", "list").output())
        .contains("connected")
        .doesNotContain("failed");

    sandbox.goplex("setup", "--remove").run().orFail();
    assertThat(openCode.run(go, List.of(), "mcp", "list").output()).contains("No MCP servers");
  }
}
