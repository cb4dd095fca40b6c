package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.OfferedEdit;
import dev.goplex.fixtures.ServiceModules;
import dev.goplex.fixtures.VulnerableDependency;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every tool works with the oldest gopls that the README names, and with the newest that was tried.
 */
@EndToEnd
class GoplsVersionsIT {
  @ParameterizedTest
  @CsvSource({"v0.21.0, local, 0", "v0.24.0, go1.27.3, 1"})
  void everyToolAnswers(
      String version, String toolchain, int firstLine, Sandbox sandbox, GoModule go) {
    sandbox.delete("bin/gopls");
    sandbox.link("bin/gopls", install(version, toolchain));
    go.write(
        "lib/lib.go",
        ServiceModules.LIB
            + "\ntype T struct{ N int }\n\ntype I interface{ M() }\n\nvar V = T{}\n\nfunc Asm()\n");
    go.write("lib/lib.s", "TEXT ·Asm(SB), 4, $0\n\tRET\n");
    go.write(
        "use/use.go", "package use\n\nimport \"ex.test/m/lib\"\n\nfunc Use() { lib.Greet() }\n");
    go.write(
        "use/w_windows.go",
        "package use\n\nimport \"ex.test/m/lib\"\n\nvar _ = lib.Greet() + string(rune(lib.V.N))\n");
    VulnerableDependency.addTo(go, sandbox);
    Agent agent = sandbox.agent(go);

    assertThat(agent.references("use/use.go", "lib.Greet"))
        .contains(
            "has 3 references",
            "on line " + (2 + firstLine) + ", which has content `func Greet",
            "w_windows.go");
    assertThat(agent.references("lib/lib.go", "V.N")).contains("has 2 references", "w_windows.go");
    assertThat(agent.references("a/a.go", "F"))
        .isEqualTo(
            sandbox
                .agent(sandbox.command(sandbox.path("bin/gopls"), "mcp").in(go))
                .references(go.path("a/a.go"), "F"));
    assertThat(agent.request("tools/list", Json.object()).at("/result/tools"))
        .filteredOn(tool -> tool.path("name").asText().equals("go_symbol_references"))
        .singleElement()
        .asString()
        .contains("Its lines count from " + firstLine);
    assertThat(
            agent
                .call(
                    "go_rename_symbol", "file", "lib/lib.go", "symbol", "Greet", "new_name", "Hail")
                .answer())
        .contains("+func Hail", "+func Use() { lib.Hail() }", "+var _ = lib.Hail()");
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(agent.search("Greet")).contains("lib/lib.go");
    assertThat(agent.call("go_file_context", "file", "use/use.go").answer()).contains("func Greet");
    assertThat(agent.call("go_package_api", "packagePaths", List.of("./lib")).answer())
        .contains("func Greet");
    assertThat(agent.call("go_find", "query", "Greet").answer()).contains("lib/lib.go:3");
    assertThat(agent.call("go_definition", "symbol", "Greet").answer()).contains("lib/lib.go:3");
    assertThat(agent.call("go_references", "symbol", "Greet").answer())
        .contains("2 references in 2 files");
    assertThat(agent.call("go_call_tree", "symbol", "Greet").answer())
        .contains("use.Use  use/use.go:5");
    assertThat(agent.call("go_outline", "path", "lib").answer()).contains("func Greet() string");
    assertThat(agent.call("go_struct_fields", "symbol", "T").answer()).contains("N  int");
    assertThat(agent.call("go_tests_for", "symbol", "Greet").answer()).contains("no tests");
    OfferedEdit.firstIn(agent.call("go_implement", "type", "T", "interface", "I"))
        .apply(agent)
        .answer();
    assertThat(agent.call("go_implementations", "symbol", "I").answer()).contains("lib.T");
    OfferedEdit.firstIn(agent.call("go_rename", "symbol", "Asm", "new_name", "Fast"))
        .apply(agent)
        .answer();
    assertThat(go.read("lib/lib.s")).startsWith("TEXT ·Fast(SB)");

    go.write("a/b.go", "package a\n\nfunc G() { missing() }\n");
    assertThat(agent.diagnostics()).contains("2:11-2:18: [Error] undefined: missing");
    assertThat(agent.call("go_check").answer()).contains("a/b.go:3:12: undefined: missing");
    OfferedEdit.firstIn(agent.call("go_fix", "file", "a/b.go")).apply(agent).answer();
    assertThat(agent.call("go_check").answer()).startsWith("No compile errors");
    assertThat(agent.call("go_vulncheck").answer()).contains(VulnerableDependency.ID);
    assertThat(sandbox.logs())
        .contains("gopls " + version + " is running")
        .doesNotContain("took no listing", "MCP daemon: listening");
  }

  /**
   * Without optimization it compiles much sooner. {@code .ci/run} begins the same builds earlier.
   */
  private static Path install(String version, String toolchain) {
    Path folder = Product.checkout().resolve("target/gopls-" + version);
    if (!Files.isExecutable(folder.resolve("gopls"))) {
      Product.asDeveloper(
              Toolchain.go(),
              "install",
              "-gcflags=all=-N -l -dwarf=false",
              "golang.org/x/tools/gopls@" + version)
          .with("GOBIN", folder)
          .with("GOTOOLCHAIN", toolchain)
          .runLong();
    }
    return folder.resolve("gopls");
  }
}
