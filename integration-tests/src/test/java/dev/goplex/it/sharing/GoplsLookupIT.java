package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Where gopls and go are looked for, and what is said when they will not do. */
@EndToEnd
class GoplsLookupIT {
  private static final String REMEDY = "go install golang.org/x/tools/gopls@";

  @Test
  void goplsIsTakenFromTheFirstPlaceThatHasOne(Sandbox sandbox, GoModule go) {
    List<String> places = List.of("flag", "path", "gobin", "gopath/bin", "home/go/bin");
    for (String place : places) {
      sandbox.script(
          place + "/gopls",
          "echo %s > '%s'\nexec '%s' \"$@\""
              .formatted(place, sandbox.path("used"), Toolchain.gopls()));
    }
    Command proxy =
        sandbox
            .proxy()
            .in(go)
            .with("PATH", sandbox.path("path") + ":" + sandbox.pathWithout("gopls"))
            .with("GOBIN", sandbox.path("gobin"))
            .with("GOPATH", sandbox.path("gopath"));

    for (String place : places) {
      Command command =
          place.equals("flag") ? proxy.args("-gopls", sandbox.path("flag/gopls")) : proxy;
      assertThat(sandbox.agent(command).workspace()).contains("ex.test/m");
      assertThat(sandbox.read("used").strip()).isEqualTo(place);
      sandbox.delete(place + "/gopls");
    }
    assertThat(sandbox.status().daemons()).as("a daemon for each gopls").hasSameSizeAs(places);
  }

  @Test
  void missingGoplsIsReportedWithTheRemedy(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.agent(sandbox.proxy().in(go).with("PATH", sandbox.pathWithout("gopls")));

    assertThat(agent.request("tools/list", Json.object()).at("/error/message").asText())
        .contains(REMEDY);
    assertThat(agent.call("go_workspace").error()).contains(REMEDY, "-gopls");
    agent.close();
    assertThat(agent.server().awaitExit()).isEqualTo(1);
    assertThat(agent.server().stderr()).contains("gopls not found", REMEDY).doesNotContain("\tat ");
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void wrongGoplsFlagDoesNotFallBackToPath(Sandbox sandbox, GoModule go) {
    Path absent = sandbox.path("absent/gopls");
    Agent agent = sandbox.agent(sandbox.proxy("-gopls", absent).in(go));

    assertThat(agent.call("go_workspace").error()).contains(absent.toString(), REMEDY);
  }

  @Test
  void tooOldGoplsIsReportedWithTheRemedy(Sandbox sandbox, GoModule go) {
    Path old =
        sandbox.script(
            "old/gopls",
            """
        [ "$1" = version ] && echo 'golang.org/x/tools/gopls v0.16.2' && exit
        echo 'flag provided but not defined: -mcp.listen' >&2
        exit 2
        """);
    Agent agent = sandbox.agent(sandbox.proxy("-gopls", old).in(go));

    assertThat(agent.call("go_workspace").error()).contains("old", REMEDY);
  }

  @Test
  void missingGoIsReportedToThatClientOnly(Sandbox sandbox, GoModule go) {
    Agent without = sandbox.agent(sandbox.proxy().in(go).with("PATH", sandbox.pathWithout("go")));

    assertThat(without.call("go_workspace").error()).contains("go command", "PATH", "install Go");
    assertThat(sandbox.agent(go).workspace()).contains("ex.test/m");
  }
}
