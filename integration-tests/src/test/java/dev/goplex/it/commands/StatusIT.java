package dev.goplex.it.commands;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Terminals;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;

/** {@code goplex status}, {@code goplex logs} and {@code --trace}. */
@EndToEnd
class StatusIT {
  @Test
  void readyProjectShowsItsPartsAndNamesStayText(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.launch(sandbox.proxy().in(go));
    agent.request(
        "initialize",
        Json.object(
            "protocolVersion",
            Agent.NEWEST_LEGACY,
            "clientInfo",
            Json.object("name", "a\033[2J\nb")));
    agent.workspace();
    Command status = sandbox.goplex("status");

    assertThat(status.run().orFail().stdout())
        .contains(
            go.root() + "  ready", "goplex " + Product.VERSION, "a\\u001b[2J\\u000ab (mcp, idle ")
        .containsPattern("gopls +v0\\.\\d+\\.\\d+, [1-9]\\d* MB")
        .containsPattern("workspace +\\. \\(watcher: (events|scan)\\)")
        .doesNotContain("\033");
    assertThat(Terminals.on(status, "").run().orFail().stdout())
        .contains("\033[32mready")
        .doesNotContain("\033[2J");
    assertThat(Terminals.on(status.with("NO_COLOR", 1), "").run().orFail().stdout())
        .contains("ready")
        .doesNotContain("\033");
    String log = sandbox.goplex("logs").in(go).run().orFail().stdout();
    assertThat(log)
        .containsPattern("gopls \\d+: Gopls LSP daemon: listening")
        .doesNotContain("\033", ": connected");
    assertThat(log.lines()).allMatch(line -> line.matches("\\d{4}-\\S+Z .+"));
  }

  @Test
  void sleepingProjectIsNotWoken(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "1s");
    sandbox.agent(go).workspace();
    await("sleep").until(() -> sandbox.status().daemon().engines().isEmpty());

    assertThat(sandbox.goplex("status").in(go).run().orFail().stdout())
        .contains(go.root() + "  asleep", "not running", Agent.NAME);
    assertThat(sandbox.logs()).containsOnlyOnce("Gopls LSP daemon: listening");
    assertThat(sandbox.status().daemon().engines()).isEmpty();
  }

  @Test
  void crashingProjectSaysWhy(Sandbox sandbox, GoModule go) {
    Path gopls =
        sandbox.script(
            "mine/gopls",
            "[ \"$1\" = serve ] || exec '%s' \"$@\"\necho 'panic: out of gophers' >&2; exit 2"
                .formatted(Toolchain.gopls()));
    sandbox.goplex("call", "-gopls", gopls, "go_workspace").in(go).run();

    assertThat(sandbox.goplex("status").run().orFail().stdout())
        .contains(go.root() + "  crashing")
        .containsPattern("why .*status 2: panic: out of gophers");
  }

  @Test
  void logsFollowAcrossRotation(Sandbox sandbox, GoModule go) throws IOException {
    Agent agent = sandbox.agent(go);
    agent.workspace();
    Child follower = Terminals.into(sandbox.write("seen", ""), sandbox.goplex("logs", "-f").in(go));
    await("the log so far").until(() -> sandbox.read("seen").contains(Agent.NAME + " attached"));
    Path log = sandbox.path("state/daemons").toFile().listFiles()[0].toPath().resolve("daemon.log");

    Files.writeString(
        log,
        ("x".repeat(1023) + "\n").repeat(4096) + "last of the old\n",
        StandardOpenOption.APPEND);
    agent.close();

    await("the new file").until(() -> sandbox.read("seen").contains(Agent.NAME + " left"));
    follower.process().destroy();
    assertThat(log.resolveSibling("daemon.log.1")).exists();
    assertThat(sandbox.read("seen").lines().filter(line -> !line.startsWith("x")))
        .containsOnlyOnce("last of the old")
        .filteredOn(line -> line.contains(" attached"))
        .hasSize(1);
  }

  @Test
  void traceHoldsOneClientsMessagesAndNoToken(Sandbox sandbox, GoModule go) throws IOException {
    sandbox.agent(go).search("Untraced");
    assertThat(sandbox.path("state/traces")).doesNotExist();
    String token = sandbox.goplex("url", "--token").run().orFail().stdout().strip();
    Agent agent = sandbox.agent(sandbox.proxy("--trace").in(go));
    Editor editor = sandbox.editor(sandbox.lsp("--trace").in(go), EditorKind.quick());

    agent.search(token);
    editor.open("a/a.go", go.read("a/a.go") + "// " + token + "\n");
    editor.hover("a/a.go", "F(");

    assertThat(traceOf(agent.server()))
        .containsPattern("Sending .*go_search.*\\[token]")
        .containsPattern("Received .*\"content\"")
        .doesNotContain(token, "Untraced", "didOpen");
    assertThat(traceOf(editor.server()))
        .containsPattern("Sending .*\"initialize\"")
        .containsPattern("Received .*F returns one")
        .doesNotContain(token, "go_search");
  }

  private static String traceOf(Child bridge) throws IOException {
    await("the trace's name").until(() -> bridge.stderr().contains(".trace\n"));
    Path file = Path.of(bridge.stderr().replaceFirst("(?s).*tracing to ([^\n]+)\n.*", "$1"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    return Files.readString(file);
  }
}
