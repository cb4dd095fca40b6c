package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LoadCount;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Each client is served in its own environment, also behind a version manager or in a sandbox. */
@EndToEnd
class OwnEnvironmentIT {
  @Test
  void goAndGoplsMayBeShimsOfMise(Sandbox sandbox, GoModule go) {
    Path mise =
        Downloaded.fromNpm("clients/mise", List.of("@jdxcode/mise@2026.9.15")).resolve("mise");
    sandbox.set("MISE_OFFLINE", 1);
    sandbox.set("MISE_CACHE_DIR", sandbox.path("mise-cache"));
    sandbox.set("MISE_TRUSTED_CONFIG_PATHS", go.root());
    // Under mise, "go install" puts gopls beside go.
    for (String name : List.of("VERSION", "go.env", "src", "pkg", "lib", "bin/go")) {
      sandbox.link("tools/go/" + name, Toolchain.go().resolve("../../" + name).normalize());
    }
    sandbox.link("tools/go/bin/gopls", Toolchain.gopls());
    sandbox.command(mise, "link", "go@1.0.0", sandbox.path("tools/go")).run().orFail();
    go.write("mise.toml", "[tools]\ngo = \"1.0.0\"\n");
    sandbox.command(mise, "reshim").in(go).run().orFail();
    List.of("bin/go", "bin/gopls").forEach(sandbox::delete);
    sandbox.set(
        "PATH",
        sandbox.home().resolve(".local/share/mise/shims")
            + ":"
            + sandbox.path("bin")
            + ":/usr/bin:/bin");
    assertThat(sandbox.command("sh", "-c", "gopls version").run().exitCode())
        .as("outside the project")
        .isNotZero();
    go.write("a/bad.go", "package a\n\nvar Bad = absent\n");

    assertThat(sandbox.agent(go).diagnostics()).contains("undefined: absent");
    sandbox.goplex("doctor").in(go).run().orFail();
  }

  @Test
  void goplsMayBeAScriptThatReadsTheProject(Sandbox sandbox, GoModule go) {
    go.write(".gopls-version", Toolchain.gopls().toString());
    sandbox.delete("bin/gopls");
    sandbox.script("bin/gopls", "exec \"$(cat .gopls-version)\" \"$@\"");

    assertThat(sandbox.agent(go.folder("a")).workspace()).contains("ex.test/m");
  }

  @Test
  void cgoGetsEachClientsHeadersAndCompiler(Sandbox sandbox, GoModule go) {
    Path gcc = Outside.program("gcc", "gcc");
    sandbox.write("include/only.h", "#define ONLY 1\n");
    sandbox.script("own/gcc", "exec " + gcc + " -I" + sandbox.path("include") + " \"$@\"");
    go.write("c/c.go", "package c\n\n// #include <only.h>\nimport \"C\"\n\nconst Only = C.ONLY\n");
    Command withCompiler =
        sandbox
            .proxy()
            .in(go)
            .with("PATH", sandbox.path("own") + ":" + sandbox.path("bin") + ":/usr/bin:/bin");

    assertThat(sandbox.agent(go).call("go_diagnostics").text()).contains("only.h");
    sandbox
        .agent(
            sandbox
                .proxy()
                .in(go)
                .with("EDITOR", "ed")
                .with("PATH", sandbox.path("bin") + ":/opt/none:/usr/bin:/bin"))
        .call("go_diagnostics");
    assertThat(LoadCount.count(sandbox))
        .as("clients that differ in nothing that matters")
        .isEqualTo(1);
    assertThat(
            sandbox
                .agent(sandbox.proxy().in(go).with("CPATH", sandbox.path("include")))
                .diagnostics())
        .isEqualTo("No diagnostics.");
    assertThat(sandbox.agent(withCompiler).diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void anEditorsCommandsRunInItsEnvironment(Sandbox sandbox, GoModule go) {
    sandbox.script("own/record", "echo \"$MINE/$AGENTS\" >" + sandbox.path("recorded"));
    go.write("g/g.go", "package g\n\n//go:generate record\n");
    go.write(
        "g/g_test.go",
        "package g\n\nimport (\n\t\"os/exec\"\n\t\"testing\"\n)\n\nfunc TestRecord(*testing.T) { exec.Command(\"record\").Run() }\n");
    sandbox.agent(sandbox.proxy().in(go).with("AGENTS", "agents-secret")).workspace();
    Editor editor =
        sandbox.editor(
            sandbox
                .lsp()
                .in(go)
                .with("MINE", "editors-secret")
                .with("PATH", sandbox.path("own") + ":" + sandbox.path("bin") + ":/usr/bin:/bin"),
            EditorKind.full());

    Map.of(
            "gopls.generate",
            Json.object("Dir", editor.uri("g")),
            "gopls.run_tests",
            Json.object("URI", editor.uri("g/g_test.go"), "Tests", List.of("TestRecord")))
        .forEach(
            (command, argument) -> {
              sandbox.write("recorded", "");
              editor.request(
                  "workspace/executeCommand",
                  Json.object("command", command, "arguments", List.of(argument)));
              assertThat(sandbox.read("recorded")).as(command).isEqualTo("editors-secret/\n");
            });
    sandbox
        .goplex("url")
        .in(go)
        .with("HTTPS_PROXY", "http://user:proxys-secret@127.0.0.1:1")
        .run()
        .orFail();
    assertThat(sandbox.command("grep", "-rl", "s-secret", sandbox.state()).run().stdout())
        .isEmpty();
  }

  @Test
  void theConfigurationFolderDecidesAboutTelemetry(Sandbox sandbox, GoModule go) {
    sandbox.delete("home/.config/go/telemetry");
    sandbox.write("config/go/telemetry/mode", "off");
    sandbox.write("config/go/env", "GOFLAGS=-tags=chosen\n");
    go.write("a/chosen.go", "//go:build chosen\n\npackage a\n\nvar Chosen = absent\n");
    sandbox.set("XDG_CONFIG_HOME", sandbox.path("config"));
    Agent agent = sandbox.agent(go);

    assertThat(agent.diagnostics()).contains("undefined: absent");
    go.go("env", "-u", "GOFLAGS").orFail();
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
    assertThat(sandbox.home().resolve(".config/go/telemetry")).doesNotExist();
  }

  @Test
  void theNewestClientsSshAgentServes(Sandbox sandbox, GoModule go) {
    sandbox.delete("bin/go");
    sandbox.script(
        "bin/go",
        "cat \"$SSH_AUTH_SOCK\" >>"
            + sandbox.path("used")
            + " 2>/dev/null\nexec "
            + Toolchain.go()
            + " \"$@\"");
    sandbox.agent(go).workspace();
    Agent later =
        sandbox.agent(
            sandbox.proxy().in(go).with("SSH_AUTH_SOCK", sandbox.write("agent", "later\n")));
    later.workspace();
    assertThat(LoadCount.count(sandbox)).isEqualTo(1);

    go.write("n/n.go", "package n\n");
    later.diagnostics();

    assertThat(sandbox.read("used")).contains("later");
  }
}
