package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import org.junit.jupiter.api.Test;

/** The first client's build environment does not become everyone's. */
@EndToEnd
class EnvironmentsIT {
  @Test
  void eachBuildEnvironmentGetsItsOwnAnswersFromOneGopls(Sandbox sandbox, GoModule go) {
    go.write("a/tagged.go", "//go:build special\n\npackage a\n\nvar _ = onlyWithTag\n");
    go.write("a/a_plan9.go", "package a\n\nvar _ = onlyOnPlan9\n");
    Command proxy = sandbox.proxy().in(go);

    Agent tagged =
        sandbox.agent(proxy.with("GOFLAGS", "-tags=special").with("GOPRIVATE", "secret.test"));
    assertThat(tagged.diagnostics()).contains("onlyWithTag").doesNotContain("onlyOnPlan9");
    Agent plain = sandbox.agent(proxy);
    assertThat(plain.diagnostics()).isEqualTo("No diagnostics.");
    Agent plan9 = sandbox.agent(proxy.with("GOOS", "plan9").with("GOARCH", "amd64"));
    assertThat(plan9.diagnostics()).contains("onlyOnPlan9").doesNotContain("onlyWithTag");

    go.write("a/all.go", "package a\n\nvar _ = everywhere\n");

    assertThat(tagged.diagnostics())
        .contains("everywhere", "onlyWithTag")
        .doesNotContain("onlyOnPlan9");
    assertThat(plain.diagnostics())
        .contains("everywhere")
        .doesNotContain("onlyWithTag", "onlyOnPlan9");
    assertThat(plan9.diagnostics())
        .contains("everywhere", "onlyOnPlan9")
        .doesNotContain("onlyWithTag");
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
    assertThat(sandbox.logs())
        .as("values are never logged")
        .isNotEmpty()
        .doesNotContain("secret.test");
  }

  @Test
  void anotherGoBinaryGetsAnEngineOfItsOwn(Sandbox sandbox, GoModule go) {
    go.write("a/tagged.go", "//go:build special\n\npackage a\n\nvar _ = onlyWithTag\n");
    sandbox.script("other-go/go", "GOFLAGS=-tags=special exec '" + Toolchain.go() + "' \"$@\"");
    Command proxy = sandbox.proxy().in(go);

    Agent other =
        sandbox.agent(
            proxy.with("PATH", sandbox.path("other-go") + ":" + proxy.environment().get("PATH")));
    assertThat(other.diagnostics()).contains("onlyWithTag");
    assertThat(sandbox.agent(proxy).diagnostics()).isEqualTo("No diagnostics.");

    assertThat(sandbox.status().daemon().engines()).hasSize(2);
  }
}
