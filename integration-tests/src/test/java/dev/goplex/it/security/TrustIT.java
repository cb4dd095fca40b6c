package dev.goplex.it.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Nothing that a cloned repository's settings name runs before {@code goplex trust}. */
@EndToEnd
class TrustIT {
  private static final String USER_FILE = "home/.config/goplex/config.toml";

  @Test
  void toolexecRunsOnlyWhileItIsTrusted(Sandbox sandbox, GoModule go) {
    Path wrapper = go.script("wrapper", "echo >> '" + sandbox.path("ran") + "'\nexec \"$@\"");
    go.write("a/tagged.go", "//go:build x\n\npackage a\n\nvar Tagged = F()\n");
    Path file =
        go.write(
            ".vscode/settings.json",
            "{\"go.buildFlags\": [\"-tags=x\", \"-toolexec=${workspaceFolder}/wrapper\"]}");
    Agent agent = sandbox.agent(go);
    Editor editor = sandbox.editor(go, EditorKind.quick());

    assertThat(agent.references("a/a.go", "F")).contains("tagged.go");
    assertThat(editor.references("a/a.go", "F()").toString()).contains("tagged.go");
    editor.await("window/showMessage", message -> message.toString().contains("goplex trust"));
    assertThat(sandbox.logs()).contains(file + ":1: gopls.buildFlags held back");
    assertThat(sandbox.path("ran")).doesNotExist();

    assertThat(trust(sandbox, go)).contains("-toolexec=" + wrapper);
    assertThat(agent.references("a/a.go", "F")).contains("tagged.go");
    assertThat(sandbox.path("ran")).exists();

    assertThat(trust(sandbox, go, "--list")).contains(file.toString());
    assertThat(trust(sandbox, go, "--revoke")).contains("Revoked: " + file);
    assertThat(trust(sandbox, go, "--list")).contains("nothing");
  }

  @Test
  void anotherGoplsTakesOverOnceItIsTrusted(Sandbox sandbox, GoModule go) {
    go.script(
        "bin/gopls",
        "echo \"$@\" >> '" + sandbox.path("ran") + "'\nexec '" + Toolchain.gopls() + "' \"$@\"");
    Path file = go.write(".goplex.toml", "gopls-path = 'bin/gopls'\ngopls.misspelt = true");
    Agent agent = sandbox.agent(go);
    assertThat(agent.workspace()).contains("ex.test/m");
    sandbox.write(USER_FILE, "trust.deny = ['" + go.root() + "']");
    assertThat(sandbox.goplex("trust").in(go).run().exitCode()).isOne();
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(sandbox.path("ran")).doesNotExist();

    sandbox.delete(USER_FILE);
    trust(sandbox, go);
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(sandbox.read("ran")).contains("serve");

    go.delete(".goplex.toml");
    assertThat(trust(sandbox, go, "--prune")).contains("Pruned: " + file);
  }

  private static String trust(Sandbox sandbox, GoModule go, Object... flags) {
    return sandbox.goplex("trust").args(flags).in(go).run().orFail().stdout();
  }
}
