package dev.goplex.it.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.ServiceModules;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Files that the client's build leaves out: of other systems, behind tags, or with cgo. */
@EndToEnd
class OtherBuildsIT {
  private static final String TAGGED =
      "//go:build integration\n\npackage lib\n\nimport \"testing\"\n\nfunc TestSlow(t *testing.T) { Greet() }\n";

  @Test
  void usesInOtherBuildsAreFoundButNamesakesAreNot(Sandbox sandbox, GoModule go) {
    go.write("lib/lib.go", ServiceModules.LIB);
    go.write("lib/lib_windows.go", "package lib\n\nfunc onWindows() string { return Greet() }\n");
    go.write("lib/slow_test.go", TAGGED);
    go.write("lib/namesake_plan9.go", "package lib\n\nfunc local() { Greet := 1; _ = Greet }\n");
    go.write(
        "lib/gen.go",
        "//go:build ignore\n\npackage main\n\nimport \"ex.test/m/lib\"\n\nfunc main() { lib.Greet() }\n");
    go.write("lib/old.go", "//go:build !go1.18\n\npackage lib\n\nvar _ = Greet\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains(
            "has 4 references",
            "lib_windows.go",
            "slow_test.go",
            "gen.go",
            "not looked at: lib/old.go")
        .doesNotContain("namesake");
    go.delete("lib/old.go");
    assertThat(agent.call("go_call_tree", "symbol", "Greet").answer())
        .isEqualTo(
            """
            lib.Greet  lib/lib.go:3
              main.main  lib/gen.go:7
              lib.onWindows  lib/lib_windows.go:3
              lib.TestSlow  lib/slow_test.go:7
            """);
    assertThat(agent.call("go_tests_for", "symbol", "Greet").answer())
        .endsWith("go test ./lib -tags integration -run '^TestSlow$'\n");
    assertThat(agent.search("onWindows")).contains("lib.onWindows  lib/lib_windows.go:3");
    assertThat(
            agent
                .call(
                    "go_rename_symbol", "file", "lib/lib.go", "symbol", "Greet", "new_name", "Hail")
                .answer())
        .contains("lib_windows.go", "slow_test.go", "gen.go")
        .doesNotContain("namesake", "Note");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void aNamedFileIsCheckedInABuildThatIncludesIt(Sandbox sandbox, GoModule go) {
    go.write("lib/lib.go", ServiceModules.LIB);
    go.write("lib/lib_windows.go", "package lib\n\nvar _ = missingOnWindows\n");
    go.write("lib/slow_test.go", TAGGED + "\nvar _ = missingInTest\n");
    go.write("lib/never.go", "//go:build ignore\n\npackage lib\n");
    go.write("lib/c.go", "package lib\n\nimport \"C\"\n\nvar _ = missingWithC\n");
    Agent agent = sandbox.agent(sandbox.proxy().in(go).with("CGO_ENABLED", 0));

    assertThat(agent.diagnostics("lib/lib_windows.go"))
        .contains("undefined: missingOnWindows", "checked with GOOS=windows");
    assertThat(
            agent.diagnostics("lib/gone.go", "lib", "go.mod", "lib/never.go", "lib/slow_test.go"))
        .contains(
            "undefined: missingInTest",
            "-tags=integration",
            "lib/gone.go does not exist",
            "lib is a folder",
            "go.mod is not a Go file",
            "lib/never.go is in no build");
    assertThat(agent.call("go_diagnostics", "files", List.of("lib/c.go")).text())
        .contains("CGO_ENABLED=1");
    assertThat(agent.call("go_file_context", "file", "lib/lib_windows.go").answer())
        .contains("ex.test/m/lib", "read with GOOS=windows");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void thePackageApiIsNeverAnEmptySuccess(Sandbox sandbox, GoModule go) {
    go.write("lib/lib.go", ServiceModules.LIB);
    go.write("win/win_windows.go", "package win\n\nfunc Handle() {}\n");
    Agent agent = sandbox.agent(go);

    assertThat(api(agent, "container/ring").answer()).contains("type Ring struct");
    assertThat(api(agent, "./lib").answer()).contains("func Greet");
    assertThat(api(agent, "ex.test/m/win").answer()).contains("func Handle", "GOOS=windows");
    assertThat(api(agent, "container/rnig").error()).contains("container/rnig", "not in std");
    assertThat(api(agent, "./absent").error()).contains("./absent");
    assertThat(api(agent, "./...").error()).contains("./...");
    assertThat(api(agent, "ex.test/m/lib", "ex.test/m/lbi").answer())
        .contains("func Greet", "Note: there is no package \"ex.test/m/lbi\"");
    assertThat(agent.search("ring.Ring"))
        .as("asking changes no later answer")
        .doesNotContain("container/ring");
  }

  private static ToolResult api(Agent agent, String... paths) {
    return agent.call("go_package_api", "packagePaths", List.of(paths));
  }
}
