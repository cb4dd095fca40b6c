package dev.goplex.it.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import org.junit.jupiter.api.Test;

/** What {@code goplex doctor} and {@code goplex status} say of a workspace that does not load. */
@EndToEnd
class UnloadableWorkspaceIT {
  private static final String GO_MOD = GoModule.goMod("ex.test/m");
  private static final String REQUIRE = GO_MOD + "\nrequire ex.test/dep v1.0.0\n";

  @Test
  void doctorGivesGosWholeMessageForTheModuleAndWorkFiles(Sandbox sandbox, GoModule go) {
    Command doctor = doctor(sandbox, go);

    go.write("go.mod", GO_MOD + "\nrequire (\n");
    assertThat(failure(doctor)).contains("errors parsing go.mod:\n", "syntax error");

    go.write("go.mod", "module ex.test/m\n\ngo 1.99.0\n");
    assertThat(failure(doctor)).contains("requires go >= 1.99.0", "GOTOOLCHAIN=local");
    assertThat(failure(doctor.with("GOTOOLCHAIN", "auto"))).contains("download go1.99.0");

    go.write("go.mod", GO_MOD);
    go.write("go.work", "go 1.22\n\nuse (\n");
    assertThat(failure(doctor)).contains("go.work:", "syntax error");

    go.write("go.work", "go 1.21\n\nuse .\n");
    assertThat(failure(doctor)).contains("go.work lists go 1.21", "go work use");
  }

  @Test
  void doctorGivesGosWholeMessageForDependenciesAndTheCache(Sandbox sandbox, GoModule go) {
    Command doctor = doctor(sandbox, go);
    assertThat(failure(doctor.with("GOCACHE", go.path("go.mod/cache"))))
        .contains("failed to initialize build cache");

    go.write("go.mod", REQUIRE);
    go.write("a/a_test.go", "package a\n\nimport _ \"ex.test/dep\"\n");
    assertThat(failure(doctor)).contains("missing go.sum entry", "go get -t ex.test/m/a");

    go.write("vendor/modules.txt", "");
    assertThat(failure(doctor)).contains("inconsistent vendoring", "go mod vendor");
  }

  @Test
  void doctorLoadsWhatAnAgentWouldAndChangesNothing(Sandbox sandbox, GoModule go) {
    sandbox.write("go.work", "go 1.22\n");
    go.write("go.mod", "module ex.test/m\n");
    go.write("a/tagged.go", "//go:build tagged\n\npackage a\n\nimport _ \"ex.test/gone\"\n");
    Command doctor = doctor(sandbox, go).with("GOFLAGS", "-mod=mod");

    assertThat(workspaceCheck(doctor).path("status").asText()).isEqualTo("ok");
    assertThat(go.read("go.mod")).isEqualTo("module ex.test/m\n");

    go.write(".goplex.toml", "[gopls]\nbuildFlags = [\"-tags=tagged\"]\n");
    assertThat(failure(doctor)).contains("ex.test/gone");
  }

  @Test
  void statusShowsGosMessageUntilTheCallAfterTheRepair(Sandbox sandbox, GoModule go) {
    go.write("go.mod", GO_MOD + "\nrequire (\n");
    Agent agent = sandbox.agent(go);
    agent.call("go_diagnostics");

    assertThat(sandbox.goplex("status").run().orFail().stdout())
        .contains(go.root() + "  failed", ". does not load:", "errors parsing", "syntax error");
    JsonNode report = Json.parse(sandbox.goplex("status", "--json").run().orFail().stdout());
    assertThat(report.at("/daemons/0/sessions/0/problem").asText()).contains("syntax error");

    go.write("go.mod", GO_MOD);
    agent.diagnostics();

    assertThat(sandbox.goplex("status").run().orFail().stdout())
        .contains(go.root() + "  ready")
        .doesNotContain("does not load");
  }

  /** With no gopls, the checks that would start a daemon are skipped. */
  private static Command doctor(Sandbox sandbox, GoModule go) {
    return sandbox.goplex("doctor", "--json", "-gopls", sandbox.path("none")).in(go);
  }

  private static String failure(Command doctor) {
    JsonNode check = workspaceCheck(doctor);
    assertThat(check.path("status").asText()).as("%s", check).isEqualTo("fail");
    return check.path("detail").asText();
  }

  private static JsonNode workspaceCheck(Command doctor) {
    return Json.parse(doctor.run().stdout())
        .path("checks")
        .valueStream()
        .filter(check -> check.path("name").asText().equals("workspace"))
        .findFirst()
        .orElseThrow();
  }
}
