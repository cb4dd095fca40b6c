package dev.goplex.it.agents;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.SlowGopls;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.SseClient;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.UrlAgent;
import dev.goplex.harness.UrlAgent.Answer;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** How long addresses, sessions and slow calls last. */
@EndToEnd
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class HttpLifetimeIT {
  private static final JsonNode PING = Agent.message(1, "ping", Json.object());

  @Test
  void worktreeHasItsOwnAddressWhichOutlastsTheDaemon(Sandbox sandbox, GoModule go) {
    go.commit();
    go.git("worktree", "add", "-q", "--detach", sandbox.path("tree & more").toString());
    Folder tree = sandbox.folder("tree & more");
    tree.write("b/b.go", "package b\n\nfunc OnlyHere() {}\n");
    URI main = UrlAgent.printedBy(sandbox.goplex("url").in(go.path("a")));
    URI other = UrlAgent.printedBy(sandbox.goplex("url").in(tree));
    assertThat(other.getPort()).isEqualTo(main.getPort());
    UrlAgent before = new UrlAgent(other);

    sandbox.goplex("stop").in(go).run().orFail();

    assertThat(UrlAgent.printedBy(sandbox.goplex("url").in(go))).isEqualTo(main);
    assertThat(before.post(PING).status()).as("the cue to initialize again").isEqualTo(404);
    assertThat(new UrlAgent(other).call("go_search", "query", "OnlyHere")).contains("b/b.go");
    assertThat(new UrlAgent(main).call("go_search", "query", "OnlyHere")).doesNotContain("b/b.go");
  }

  @Test
  void machinesDaemonGivesEachProjectItsAddressAndEnvironment(Sandbox sandbox, GoModule go)
      throws IOException {
    sandbox.set("GOPLEX_SCOPE", "machine");
    GoModule second = sandbox.module("second");
    second.write("a/tagged.go", "//go:build extra\n\npackage a\n\nfunc Tagged() {}\n");
    URI first = UrlAgent.printedBy(sandbox.goplex("url").in(go));
    URI sse =
        UrlAgent.printedBy(
            sandbox.goplex("url", "--sse").in(second).with("GOFLAGS", "-tags=extra"));

    assertThat(sse.getPort()).isEqualTo(first.getPort());
    assertThat(new UrlAgent(first).call("go_workspace"))
        .contains("ex.test/m")
        .doesNotContain("ex.test/second");
    try (SseClient client = SseClient.connect(sse).orElseThrow()) {
      assertThat(
              ToolResult.of(
                      client.request("tools/call", Agent.toolCall("go_search", "query", "Tagged")))
                  .answer())
          .contains("second/a/tagged.go");
    }
  }

  @Test
  void slowCallBeginsItsResponseAndKeepsItAlive(Sandbox sandbox, GoModule go) throws IOException {
    SlowGopls gopls = new SlowGopls(sandbox);
    gopls.hold();
    URI url =
        UrlAgent.printedBy(sandbox.goplex("url", "-gopls", sandbox.path("slow/gopls")).in(go));
    UrlAgent agent = new UrlAgent(url);
    JsonNode call = Agent.message(1, "tools/call", Agent.toolCall("go_workspace"));

    Answer events = agent.post(call);
    Answer json =
        UrlAgent.post(
            url,
            Agent.message(2, "tools/call", call.path("params")),
            UrlAgent.SESSION,
            agent.session(),
            "Accept",
            "application/json");
    assertThat(events.response().body().read()).as("a comment").isEqualTo(':');
    gopls.release();

    assertThat(ToolResult.of(events.reply()).answer()).contains("ex.test/m");
    assertThat(json.header("Content-Type")).isEqualTo("application/json");
    assertThat(ToolResult.of(json.reply()).answer()).contains("ex.test/m");
  }

  @Test
  void abandonedSessionExpiresAndThePrintedDaemonOnlySleeps(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_EXPIRE_AFTER", "3s");
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "1s");
    sandbox.set("GOPLEX_EXIT_AFTER", "1s");
    URI url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
    UrlAgent listening = new UrlAgent(url);
    Answer stream = listening.listen();
    UrlAgent abandoned = new UrlAgent(url);
    assertThat(abandoned.call("go_workspace")).contains("ex.test/m");

    await("the expiry").until(() -> sandbox.logs().contains(Agent.NAME + " left"));
    assertThat(abandoned.post(PING).status()).isEqualTo(404);
    assertThat(listening.post(PING).reply().has("result")).isTrue();
    listening.delete().close();
    stream.close();

    await("a daemon that sleeps past exit-after")
        .pollInterval(Duration.ofSeconds(1))
        .during(Duration.ofSeconds(4))
        .until(
            () -> sandbox.status().daemon(),
            daemon -> daemon.engines().isEmpty() && daemon.clients().isEmpty());
    assertThat(new UrlAgent(url).call("go_search", "query", "a.F")).contains("a/a.go");
  }
}
