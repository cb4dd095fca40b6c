package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Projects that have no {@code go.mod} in or above the client's folder. */
@EndToEnd
class FindingProjectsIT {
  @Test
  void gopathProjectIsServedFromOneOfItsPackages(Sandbox sandbox) {
    Folder project = twoPackages(sandbox.folder("home/go/src/ex.test"));
    sandbox.command("go", "env", "-w", "GO111MODULE=off").run().orFail();

    Agent agent = sandbox.agent(project.folder("lib"));

    assertThat(agent.references("lib.go", "Greet")).contains("app/app.go");
    assertThat(sandbox.status().daemon().root()).isEqualTo(project.root().toString());
    assertFollowsTheDisk(project, agent, sandbox.editor(project));
    assertThat(sandbox.goplex("doctor").in(project).run().stdout())
        .containsPattern("ok +workspace .*GOPATH");
    assertNothingStarts(sandbox.proxy().in(twoPackages(sandbox.folder("elsewhere"))));
  }

  @Test
  void driverProjectIsServedWhereThereAreGoFiles(Sandbox sandbox) {
    Folder project = twoPackages(sandbox.folder("project"));
    sandbox.set("GOPACKAGESDRIVER", driver(sandbox, project));
    sandbox.write("java/WORKSPACE", "");

    assertNothingStarts(sandbox.proxy().in(sandbox.folder("java")));
    Agent agent = sandbox.agent(project);
    assertThat(agent.references("lib/lib.go", "Greet")).contains("app/app.go");
    assertFollowsTheDisk(project, agent, sandbox.editor(project));
  }

  @Test
  void deepModuleOfALargeRepositoryIsFoundInGitsIndex(Sandbox sandbox) {
    Folder repository = sandbox.folder("repo");
    sandbox.module("repo/svc/large/testdata");
    sandbox.module("repo/svc/large/one/two/three/api");
    sandbox.command("git", "init", "-q").in(repository).run().orFail();
    sandbox.command("git", "add", "-A").in(repository).run().orFail();
    for (int i = 0; i < 2000; i++) {
      repository.write("svc/large/" + i + ".txt", "");
    }

    assertThat(sandbox.agent(repository.folder("svc")).workspace()).contains("ex.test/api");
  }

  private static void assertFollowsTheDisk(Folder project, Agent agent, Editor editor) {
    editor.open("app/app.go");
    assertThat(editor.hover("app/app.go", "X")).contains("var X string");

    project.write(
        "lib/lib.go", "package lib\n\nfunc Greet() int { return 1 }\n\nfunc Later() {}\n");

    assertThat(editor.hover("app/app.go", "X")).contains("var X int");
    assertThat(agent.search("Later")).contains("lib/lib.go");
  }

  private static void assertNothingStarts(Command proxy) {
    assertThat(proxy.run().orFail().stderr()).contains("nothing to serve");
  }

  private static Folder twoPackages(Folder project) {
    project.write("lib/lib.go", "package lib\n\nfunc Greet() string { return \"hi\" }\n");
    project.write("app/app.go", "package app\n\nimport \"ex.test/lib\"\n\nvar X = lib.Greet()\n");
    return project;
  }

  private static Path driver(Sandbox sandbox, Folder project) {
    return sandbox.script(
        "driver",
        """
        cat >/dev/null
        echo '{"Compiler": "gc", "Arch": "amd64", "Roots": ["lib", "app"], "Packages": [
          {"ID": "lib", "Name": "lib", "PkgPath": "ex.test/lib",
           "GoFiles": ["ROOT/lib/lib.go"], "CompiledGoFiles": ["ROOT/lib/lib.go"]},
          {"ID": "app", "Name": "app", "PkgPath": "ex.test/app", "Imports": {"ex.test/lib": "lib"},
           "GoFiles": ["ROOT/app/app.go"], "CompiledGoFiles": ["ROOT/app/app.go"]}]}'
        """
            .replace("ROOT", project.root().toString()));
  }
}
