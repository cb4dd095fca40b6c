package dev.goplex.it.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The installer and the tarball. */
@EndToEnd
class InstallIT {
  @Test
  void aGitUrlIsBuiltAndInstalledAndMayThenBeDeleted(Sandbox sandbox, GoModule go) {
    Folder clone = sandbox.folder("fresh clone");
    // What a clone would hold if the working tree were committed.
    String copy =
        "git -c safe.directory='*' ls-files -z -co --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C \"$0\"";
    sandbox.command("sh", "-c", copy, clone.root()).in(Product.checkout()).run().orFail();

    sandbox.command("git", "init", "-q").in(clone).run().orFail();
    sandbox.command("git", "add", "-A").in(clone).run().orFail();
    sandbox.command("git", "commit", "-qm", "All").in(clone).run().orFail();
    sandbox
        .command(clone.path("scripts/install"), "--from", Lsp.uri(clone.path(".git")))
        .with("PATH", sandbox.path("bin") + ":" + System.getenv("PATH"))
        .runLong();
    clone.delete(".");

    Path link =
        sandbox.link(
            "elsewhere/gopls-mcp-proxy", sandbox.home().resolve(".local/bin/gopls-mcp-proxy"));
    assertThat(sandbox.agent(sandbox.command(link).in(go)).workspace()).contains("ex.test/m");
  }

  @Test
  void homeAndPathAreAllThatIsNeeded(Sandbox sandbox) {
    GoModule accented = sandbox.module("prøjekt 世界/n");
    sandbox.link("state", sandbox.folder("home/.local/state").path("goplex"));

    Agent agent = sandbox.agent(sandbox.proxy().in(accented).keepingOnly("HOME", "PATH"));

    assertThat(agent.references("a/a.go", "F")).contains(accented.path("a/a.go").toString());
    accented.write("a/ü.go", "package a\n\nvar _ = undefinedName\n");
    assertThat(agent.diagnostics()).contains("a/ü.go", "undefinedName");
    assertThat(sandbox.status().daemon().root()).isEqualTo(accented.root().toString());
  }

  @Test
  void installingAgainSparesRunningCopiesAndPrunesTheRest(Sandbox sandbox, GoModule go)
      throws IOException {
    Path current = sandbox.path("prefix/lib/goplex/current");
    Path installer = Product.checkout().resolve("scripts/install");
    Command install = sandbox.command(installer, "--no-build", "--prefix", sandbox.path("prefix"));
    install.run().orFail();
    Agent agent = sandbox.agent(sandbox.command(sandbox.path("prefix/bin/gopls-mcp-proxy")).in(go));
    agent.workspace();
    Path running = current.toRealPath();
    Files.createDirectory(current.resolveSibling("0.0.1-20200101000000-99999999"));
    // As after another install, the running copy is no longer spared for being the current one.
    Files.delete(current);
    Files.createSymbolicLink(current, sandbox.folder("prefix/lib/goplex/newer").root());

    install.run().orFail();

    assertThat(current.resolve("lib/bridge.jsa")).exists();
    assertThat(current.toRealPath()).isNotEqualTo(running);
    assertThat(running.resolve("lib/goplex-daemon.jar")).exists();
    assertThat(current.resolveSibling("0.0.1-20200101000000-99999999")).doesNotExist();
    assertThat(agent.references("a/a.go", "F")).contains("a/a.go");
  }

  @Test
  void neitherJvmOptionsNorADamagedArchiveShowInTheOutput(Sandbox sandbox) {
    sandbox.command("tar", "-xzf", Product.tarball()).in(sandbox.folder("unpacked")).run().orFail();
    Folder copy = sandbox.folder("unpacked/goplex-" + Product.VERSION);
    copy.write("lib/daemon.jsa", "not an archive");

    Command.Result version =
        sandbox
            .command(copy.path("bin/goplex"), "-version")
            .with("JAVA_TOOL_OPTIONS", "-verbose:class")
            .run()
            .orFail();

    assertThat(version.stdout()).isEqualTo("goplex " + Product.VERSION + "\n");
    assertThat(version.stderr()).isEmpty();
  }

  @Test
  void tarballRunsWhereverItIsUnpacked(Sandbox sandbox, GoModule go) {
    sandbox.command("tar", "-xzf", Product.tarball()).in(sandbox.folder("unpacked")).run().orFail();
    sandbox.move("unpacked/goplex-" + Product.VERSION, "moved here");

    Agent agent =
        sandbox.agent(sandbox.command(sandbox.path("moved here/bin/gopls-mcp-proxy")).in(go));

    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(
            sandbox
                .command(sandbox.path("moved here/bin/goplex"), "--version")
                .run()
                .orFail()
                .stdout())
        .contains(Product.VERSION);
  }

  @Test
  void privateGoplsIsInstalledWhenThereIsNone(Sandbox sandbox, GoModule go) {
    // Building gopls takes minutes, so this go command "installs" the one at hand.
    sandbox.script(
        "quick-go/go",
        """
        [ "$1" = install ] || exec '%s' "$@"
        echo "$@" > '%s'
        mkdir -p "$GOBIN" && cp '%s' "$GOBIN/gopls"
        """
            .formatted(Toolchain.go(), sandbox.path("asked"), Toolchain.gopls()));
    Path noGopls = sandbox.pathWithout("gopls");

    Command.Result install =
        sandbox
            .command(
                Product.checkout().resolve("scripts/install"),
                "--no-build",
                "--prefix",
                sandbox.path("prefix"))
            .with("PATH", sandbox.path("quick-go") + ":" + noGopls)
            .run()
            .orFail();

    assertThat(install.stdout() + install.stderr()).contains("private", "gopls");
    assertThat(sandbox.read("asked")).contains("golang.org/x/tools/gopls@v0.23.0");
    assertThat(sandbox.path("prefix/bin/gopls")).doesNotExist();
    Command proxy =
        sandbox.command(sandbox.path("prefix/bin/gopls-mcp-proxy")).in(go).with("PATH", noGopls);
    assertThat(sandbox.agent(proxy).workspace()).contains("ex.test/m");
  }
}
