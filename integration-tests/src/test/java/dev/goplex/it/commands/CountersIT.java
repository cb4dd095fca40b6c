package dev.goplex.it.commands;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.Signals;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What daemons count, where it is kept, and how it is shown. */
@EndToEnd
class CountersIT {
  private static final int FLOOD = 100;

  @Test
  void countsSurviveAKillAndAddUpAcrossDaemons(Sandbox sandbox, GoModule go) {
    try (Agent agent = sandbox.agent(go)) {
      agent.search("F");
      agent.search("F");
    }
    // Nothing but the passing of time makes the daemon save them.
    Patience.await("the counts to be saved")
        .until(() -> counters(sandbox).path("tool:go_search").asInt() == 2);
    Signals.kill(sandbox.status().daemon().pid());

    GoModule other = sandbox.module("other");
    List<Agent> agents = List.of(sandbox.agent(go), sandbox.agent(other));
    agents.forEach(agent -> agent.search("F"));
    assertThat(sandbox.status().daemons()).hasSize(2);
    agents.forEach(Agent::close);
    sandbox.goplex("stop", "--all").run().orFail();

    JsonNode counters = counters(sandbox);
    assertThat(counters.path("tool:go_search").asInt()).isEqualTo(4);
    assertThat(counters.path("session/load:agents").asInt()).isEqualTo(3);
    assertThat(counters.path("daemon/exit:asked").asInt()).isEqualTo(2);

    Folder settings = new Folder(sandbox.home()).folder(".config/goplex");
    settings.write(
        "charts.txt", "oops\n---\ncounter: tool:{go_search}\ntitle: Mine\ntype: partition\n");
    Command.Result drawn = sandbox.goplex("stats", "--since", "1d").run().orFail();
    assertThat(drawn.stdout())
        .contains("Tool calls", "Mine\n  go_search  4  100%  ###")
        .doesNotContain("\033");
    assertThat(drawn.stderr()).contains("charts.txt:1: ");
    assertThat(sandbox.goplex("stats", "--since", "a week").run().exitCode()).isEqualTo(2);
  }

  @Test
  void nothingThatAClientChoosesBecomesAName(
      Sandbox sandbox, GoModule go, Agent agent, Editor editor) {
    go.write("secret/secret.go", "package secret\n\nfunc SecretFunc() {}\n");
    agent.references("secret/secret.go", "SecretFunc");
    editor.open("secret/secret.go");
    editor.hover("secret/secret.go", "SecretFunc");
    URI url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
    for (int i = 0; i < FLOOD; i++) {
      String name = "secret\"} 1\n" + i;
      UrlAgent.post(url, UrlAgent.initialize(name, Agent.NEWEST_LEGACY)).reply();
      agent.reply(agent.submit("tools/call", Agent.toolCall(name)));
      editor.reply(editor.submit(name, Json.object()));
    }

    String metrics = metrics(url);
    sandbox.goplex("stop").in(go).run().orFail();

    assertThat(metrics)
        .contains("goplex_events_total{chart=\"tool\",bucket=\"go_symbol_references\"} 1\n");
    JsonNode counters = counters(sandbox);
    assertThat(counters.path("client:other").asInt()).isGreaterThan(FLOOD);
    assertThat(counters.path("lsp:other").asInt()).isGreaterThanOrEqualTo(FLOOD);
    assertThat(counters.path("session/load:editors").asInt()).isEqualTo(1);
    assertThat(counters.size()).isLessThan(40);
    // A daemon's drafts come and go, under names that start with a dot.
    String stored =
        sandbox.files("state/counters").stream()
            .filter(file -> !file.getFileName().toString().startsWith("."))
            .map(file -> sandbox.read(file.toString()))
            .collect(joining());
    assertThat(stored).contains("lsp:hover");
    assertThat(stored + metrics)
        .doesNotContainIgnoringCase("secret", Agent.NAME, sandbox.root().toString());
  }

  @Test
  void promtoolAcceptsTheMetrics(Sandbox sandbox, GoModule go) {
    Path promtool = Outside.program("promtool", "prometheus");
    sandbox.agent(go).search("F");
    URI url = UrlAgent.printedBy(sandbox.goplex("url").in(go));

    String metrics = metrics(url);

    sandbox.command(promtool, "check", "metrics").run(metrics).orFail();
    assertThat(metrics)
        .contains(
            "goplex_clients 1\n",
            "goplex_request_duration_seconds_count{request=\"go_search\"} 1\n");
    try (UrlAgent.Answer answer =
        UrlAgent.send("GET", url.resolve("/metrics"), "", "Authorization", "Bearer wrong")) {
      assertThat(answer.status()).isEqualTo(401);
    }
  }

  @Test
  void offWritesNothing(Sandbox sandbox, GoModule go) {
    new Folder(sandbox.home()).write(".config/goplex/config.toml", "counters = \"off\"\n");
    sandbox.agent(go).search("F");

    assertThat(metrics(UrlAgent.printedBy(sandbox.goplex("url").in(go))))
        .contains("goplex_clients 1\n")
        .doesNotContain("go_search");
    sandbox.goplex("stop").in(go).run().orFail();
    assertThat(sandbox.goplex("stats").run().orFail().stdout()).startsWith("Nothing was counted");
    assertThat(sandbox.state().resolve("counters")).doesNotExist();
  }

  private static String metrics(URI url) {
    try (UrlAgent.Answer answer = UrlAgent.send("GET", url.resolve("/metrics"), "")) {
      assertThat(answer.header("Content-Type")).startsWith("text/plain; version=0.0.4");
      return answer.text();
    }
  }

  private static JsonNode counters(Sandbox sandbox) {
    return Json.parse(sandbox.goplex("stats", "--json").run().orFail().stdout()).path("counters");
  }
}
