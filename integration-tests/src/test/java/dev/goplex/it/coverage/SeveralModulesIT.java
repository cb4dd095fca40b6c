package dev.goplex.it.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.ServiceModules;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.OfferedRename;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Answers cover the modules of a repository that has no {@code go.work}, or say which they leave
 * out.
 */
@EndToEnd
class SeveralModulesIT {
  @Test
  void aPackageThatAModuleNeedsOnlyForItsTestsIsCovered(Sandbox sandbox) {
    Folder top = sandbox.folder("cycle");
    top.write(
        "go.mod",
        GoModule.goMod("ex.test/top")
            + "\nrequire ex.test/low v0.0.0\n\nreplace ex.test/low => ./low\n");
    top.write(
        "top.go",
        "package top\n\nimport _ \"ex.test/low\"\n\nfunc Used() {}\n\ntype Doer interface{ Do() }\n");
    top.write(
        "low/go.mod",
        GoModule.goMod("ex.test/low")
            + "\nrequire ex.test/top v0.0.0\n\nreplace ex.test/top => ../\n");
    top.write("low/low.go", "package low\n");
    top.write("low/inner_test.go", "package low\n");
    top.write(
        "low/low_test.go",
        "package low_test\n\nimport \"ex.test/top\"\n\nfunc Example() { top.Used() }\n");
    Agent agent = sandbox.agent(top);

    assertThat(agent.references("top.go", "Used"))
        .contains("low/low_test.go")
        .doesNotContain("Note");
    assertThat(agent.call("go_call_tree", "symbol", "Used").answer()).contains("low_test.Example");
    assertThat(agent.call("go_rename", "symbol", "Used", "new_name", "Needed").answer())
        .contains("+func Example() { top.Needed() }");
    assertThat(agent.call("go_rename", "symbol", "Doer.Do", "new_name", "Act").answer())
        .contains("Act()");
  }

  @Test
  void anAgentAtTheTopIsAnsweredForEveryModule(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    top.write("svc/job/broken.go", "package job\n" + ServiceModules.TYPE_ERROR);
    top.write(
        "svc/api/api_test.go",
        "package api\n\nimport (\n\t\"testing\"\n\n\t\"ex.test/lib\"\n)\n\nfunc TestHello(t *testing.T) { lib.Greet() }\n");
    for (String copy :
        List.of("testdata/x", "_x", ".x", "node_modules/x", "svc/vendor/x", "ignored/x")) {
      top.write(copy + "/go.mod", "module ex.test/copy\n\nrequire (\n");
    }
    top.write(".gitignore", "/ignored/\n");
    Agent agent = sandbox.agent(top);

    assertThat(agent.diagnostics())
        .startsWith("File `" + top.path("svc/job/broken.go"))
        .doesNotContain("Note");
    assertThat(agent.search("RunNightly")).contains("svc/job/job.go");
    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("has 4 references", "svc/api/api.go", "svc/job/job.go");
    assertThat(agent.call("go_call_tree", "symbol", "Greet").answer())
        .isEqualTo(
            """
            lib.Greet  lib/lib.go:3
              api.Serve  svc/api/api.go:5
              api.TestHello  svc/api/api_test.go:9
              job.RunNightly  svc/job/job.go:5
            """);
    String tests = agent.call("go_tests_for", "symbol", "lib.Greet").answer();
    assertThat(tests).endsWith("go test -C svc/api . -run '^TestHello$'\n");
    assertThat(agent.call("go_definition", "symbol", "RunNightly").answer())
        .startsWith("job.RunNightly  svc/job/job.go:5");
    assertThat(
            agent
                .call("go_package_api", "packagePaths", List.of("ex.test/job", "./svc/api"))
                .answer())
        .contains("func RunNightly", "func Serve");
    assertThat(agent.workspace()).contains("svc/api, svc/job");

    String rename =
        agent
            .call(
                "go_rename_symbol",
                "file",
                "svc/api/api.go",
                "symbol",
                "lib.Greet",
                "new_name",
                "Hail")
            .answer();
    new OfferedRename(sandbox, top, rename).apply();
    top.delete("svc/job/broken.go");
    assertThat(top.read("svc/job/job.go")).contains("lib.Hail()");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
    assertThat(agent.call("go_diagnostics", "files", List.of("testdata/x/go.mod")).error())
        .contains("syntax error");
  }

  @Test
  void anAgentInOneModuleHearsOfTheOthers(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    Agent inLib = sandbox.agent(top.folder("lib"));
    Agent inApi = sandbox.agent(top.folder("svc/api"));

    top.write("lib/lib.go", ServiceModules.LIB.replace("Greet()", "Greet(string)"));
    assertThat(inLib.diagnostics())
        .startsWith("No diagnostics.")
        .contains("not checked", "svc/api", "svc/job");
    assertThat(inLib.diagnostics("lib.go")).contains("api.go", "job.go", "not enough arguments");
    assertThat(inLib.search("RunNightly")).contains("were not searched", "svc/job");
    assertThat(inLib.call("go_definition", "symbol", "RunNightly").answer())
        .contains("svc/job/job.go:5");

    top.write("lib/lib.go", ServiceModules.LIB + ServiceModules.TYPE_ERROR);
    top.write("lib/unused/unused.go", "package unused\n" + ServiceModules.TYPE_ERROR);
    assertThat(inApi.diagnostics())
        .as("what go build compiles")
        .contains("lib/lib.go")
        .doesNotContain("unused");
    assertThat(inApi.references("api.go", "lib.Greet")).contains("has 3 references", "job.go");
  }

  @Test
  void onlyModulesThatCanMatterAreLoaded(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    ServiceModules.add(top, "job", "var _ = lib.Other\n\n// Greet is only a word here.\n");
    top.write("lib/other.go", "package lib\n\nconst Other = 1\n");
    top.write("apart/go.mod", GoModule.goMod("ex.test/apart"));
    top.write("apart/apart.go", "package apart\n\nfunc Greet() {}\n");
    Agent agent = sandbox.agent(top);

    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("has 2 references")
        .doesNotContain("Note");
    assertThat(ServiceModules.loaded(sandbox, top)).containsExactlyInAnyOrder("lib", "svc/api");
    assertThat(agent.call("go_definition", "symbol", "Greet").error())
        .contains("ambiguous", "ex.test/apart.Greet  apart/apart.go:3", "ex.test/lib.Greet");
  }

  @Test
  void modulesThatAreLeftOutAreNamed(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    Agent limited = sandbox.agent(sandbox.proxy().in(top).with("GOPLEX_MAX_MODULES", 2));
    assertThat(limited.diagnostics())
        .contains("at most 2 modules", "left out: svc/job.", "max-modules");
    assertThat(limited.references("lib/lib.go", "Greet")).contains("api.go", "left out: svc/job.");
    assertThat(limited.references("svc/job/job.go", "lib.Greet"))
        .contains("job.go", "left out: svc/api.");

    Agent agent = sandbox.agent(top);
    top.write("svc/job/go.mod", top.read("svc/job/go.mod") + "\nrequire (\n");
    assertThat(agent.call("go_diagnostics").error())
        .contains("svc/job", "syntax error", "No diagnostics in lib, svc/api.");
    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("api.go", "cannot load", "syntax error");
  }

  @Test
  void implementationsNeedNoImport(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    top.write("lib/shape/shape.go", "package shape\n\ntype Shape interface{ Area() int }\n");
    top.write(
        "svc/job/dot.go",
        "package job\n\ntype Dot struct{}\n\nfunc (Dot) Area() int { return 0 }\n");
    top.write(
        "svc/api/pane_windows.go",
        "package api\n\ntype Pane struct{}\n\nfunc (Pane) Area() int { return 0 }\n");

    assertThat(sandbox.agent(top).call("go_implementations", "symbol", "Shape").answer())
        .isEqualTo(
            """
            shape.Shape  lib/shape/shape.go:3 is implemented by:
              api.Pane  svc/api/pane_windows.go:3
              job.Dot  svc/job/dot.go:3
            """);
  }

  @Test
  void aModuleThatGoWorkLeavesOutIsJudgedByItsOwnGoMod(Sandbox sandbox) {
    Folder top = ServiceModules.create(sandbox);
    top.write("go.work", "go 1.24\n\nuse (\n\t./lib\n\t./svc/api\n)\n");
    top.write(
        "svc/job/job_test.go",
        "package job\n\nimport \"testing\"\n\nfunc TestRunNightly(t *testing.T) {}\n"
            + ServiceModules.TYPE_ERROR);
    Agent agent = sandbox.agent(top);

    assertThat(agent.diagnostics()).contains("job_test.go");
    assertThat(agent.references("lib/lib.go", "Greet")).contains("has 3 references");
    assertThat(agent.call("go_tests_for", "symbol", "RunNightly").answer())
        .contains("GOWORK=off go test -C svc/job .");
  }
}
