package dev.goplex.it.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.ServiceModules;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;

/** When the go command cannot load a workspace, every tool that needs the load says so. */
@EndToEnd
class LoadFailureIT {
  private static final String GO_MOD = GoModule.goMod("ex.test/m");
  private static final String REQUIRE = GO_MOD + "\nrequire ex.test/dep v1.0.0\n";

  @Test
  void everyToolGivesGosMessageUntilTheRepair(Sandbox sandbox, GoModule go) {
    go.write("lib/lib.go", ServiceModules.LIB + ServiceModules.TYPE_ERROR);
    go.write("go.mod", GO_MOD + "\nrequire (\n");
    Agent agent = sandbox.agent(go);

    assertThat(
            List.of(
                agent.call("go_diagnostics"),
                agent.call("go_diagnostics", "files", List.of("lib/lib.go")),
                agent.call("go_search", "query", "Greet"),
                agent.call("go_workspace"),
                agent.call("go_file_context", "file", "lib/lib.go"),
                agent.call("go_package_api", "packagePaths", List.of("ex.test/m/lib")),
                agent.call("go_symbol_references", "file", "lib/lib.go", "symbol", "Greet"),
                agent.call(
                    "go_rename_symbol",
                    "file",
                    "lib/lib.go",
                    "symbol",
                    "Greet",
                    "new_name",
                    "Hail"),
                agent.call("go_definition", "symbol", "Greet"),
                agent.call("go_call_tree", "symbol", "Greet"),
                agent.call("go_tests_for", "symbol", "Greet"),
                agent.call("go_fix", "file", "lib/lib.go")))
        .allSatisfy(
            result ->
                assertThat(result.error())
                    .containsPattern("errors parsing go.mod:\n.*go.mod:\\d+: syntax error"));
    assertThat(agent.call("go_outline", "path", "lib").answer()).contains("func Greet");

    go.write("go.mod", GO_MOD);
    assertThat(agent.diagnostics()).contains("cannot use \"x\"");
  }

  @Test
  void eachCauseComesWithItsRemedy(Sandbox sandbox, GoModule go) {
    Agent agent = sandbox.agent(go);
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");

    go.write("go.mod", "module ex.test/m\n\ngo 1.99.0\n");
    assertThat(failure(agent)).contains("requires go >= 1.99.0", "GOTOOLCHAIN=local");
    assertThat(failure(sandbox.agent(sandbox.proxy().in(go).with("GOTOOLCHAIN", "auto"))))
        .contains("go1.99.0");

    go.write("go.mod", GO_MOD);
    go.write("go.work", "go 1.22\n\nuse (\n");
    assertThat(failure(agent)).contains("go.work:", "syntax error");

    go.write("go.work", "go 1.21\n\nuse .\n");
    assertThat(failure(agent)).contains("go.work lists go 1.21", "go work use");

    go.delete("go.work");
    go.write("go.mod", REQUIRE);
    go.write("vendor/modules.txt", "");
    assertThat(failure(agent)).contains("inconsistent vendoring", "go mod vendor");

    go.delete("vendor");
    go.write("use/use.go", "package use\n\nimport _ \"ex.test/dep\"\n");
    assertThat(agent.call("go_diagnostics").text())
        .contains("missing go.sum entry", "go get ex.test/m/use");
    assertThat(agent.call("go_search", "query", "Absent").text()).contains("missing go.sum entry");

    go.delete("use");
    go.write("go.mod", GO_MOD);
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void aBuildCacheThatIsMendedNeedsNoChangeInTheTree(Sandbox sandbox, GoModule go) {
    sandbox.write("cache", "a file where a folder should be");
    Agent agent = sandbox.agent(sandbox.proxy().in(go).with("GOCACHE", sandbox.path("cache/go")));
    assertThat(failure(agent)).contains("failed to initialize build cache");

    sandbox.delete("cache");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  private static String failure(Agent agent) {
    return agent.call("go_diagnostics").error();
  }
}
