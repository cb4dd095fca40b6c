package dev.goplex.it.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.Toolchain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** goplex, gopls or the JDK is replaced under attached clients. */
@EndToEnd
class UpgradeIT {
  @Test
  void newClientsGetTheNewGoplexAndGoplsWhileOldOnesKeepWorking(Sandbox sandbox, GoModule go)
      throws IOException {
    Path installer = Product.checkout().resolve("scripts/install");
    Command install = sandbox.command(installer, "--no-build", "--prefix", sandbox.path("prefix"));
    String wrapper = "exec '" + Toolchain.gopls() + "' \"$@\"";
    Path gopls = sandbox.script("mine/gopls", wrapper);
    Command proxy =
        sandbox.command(sandbox.path("prefix/bin/gopls-mcp-proxy"), "-gopls", gopls).in(go);
    install.run().orFail();
    Agent oldest = sandbox.agent(proxy);
    oldest.workspace();
    Status.Daemon first = sandbox.status().daemon();

    install.run().orFail();
    Agent middle = sandbox.agent(proxy);
    middle.workspace();
    Status.Daemon second = onPort(sandbox, first.port());
    assertThat(Processes.commandLine(ProcessHandle.of(second.pid()).orElseThrow()))
        .contains(sandbox.path("prefix/lib/goplex/current").toRealPath().toString());
    assertThat(second.pid()).isNotEqualTo(first.pid());

    sandbox.script("mine/new", ": > '" + sandbox.path("new-ran") + "'\n" + wrapper);
    sandbox.move("mine/new", "mine/gopls");
    sandbox.agent(proxy).workspace();
    assertThat(sandbox.path("new-ran")).exists();
    Status.Daemon third = onPort(sandbox, first.port());
    go.write("a/b.go", "package a\n\nfunc Later() {}\n");
    assertThat(oldest.search("Later")).contains("a/b.go");
    assertThat(middle.search("Later")).contains("a/b.go");

    oldest.close();
    middle.close();
    Processes.awaitEnd(first.pid());
    Processes.awaitEnd(second.pid());
    assertThat(sandbox.status().daemon().pid()).isEqualTo(third.pid());
  }

  @Test
  void replacedDaemonGoesWhenItFallsAsleepAndItsBridgesMoveOn(Sandbox sandbox, GoModule go) {
    String wrapper = "exec '" + Toolchain.gopls() + "' \"$@\"";
    Path gopls = sandbox.script("mine/gopls", wrapper);
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "2s");
    UnsavedDraft draft =
        new UnsavedDraft(sandbox.editor(sandbox.lsp("-gopls", gopls).in(go), EditorKind.quick()));
    draft.assertKept();
    long old = sandbox.status().daemon().pid();

    sandbox.script("mine/new", ": > '" + sandbox.path("new-ran") + "'\n" + wrapper);
    sandbox.move("mine/new", "mine/gopls");

    Processes.awaitEnd(old);
    draft.assertKept();
    assertThat(sandbox.path("new-ran")).exists();
  }

  @Test
  void archivesOfAnotherJdkDoNoHarm(Sandbox sandbox, GoModule go) throws IOException {
    Path installed = Product.program("goplex").toRealPath().resolve("../..").normalize();
    Optional<Path> other =
        otherJava(Path.of(Files.readString(installed.resolve("lib/java.path")).strip()));
    assumeTrue(other.isPresent(), "no second JDK 17 or later in /usr/lib/jvm");
    sandbox.command("cp", "-Rp", installed, sandbox.path("copy")).run().orFail();
    assertThat(sandbox.path("copy/lib/bridge.jsa")).exists();
    Command proxy = sandbox.command(sandbox.path("copy/bin/gopls-mcp-proxy")).in(go);
    Agent old = sandbox.agent(proxy);
    old.workspace();

    sandbox.write("copy/lib/java.path", other.orElseThrow() + "\n");
    Signals.kill(sandbox.status().daemon().pid());

    assertThat(old.search("a.F")).contains("a/a.go");
    Agent newcomer = sandbox.agent(proxy);
    assertThat(newcomer.search("a.F")).contains("a/a.go");
    assertThat(newcomer.server().stderr()).isEmpty();
    assertThat(ProcessHandle.of(sandbox.status().daemon().pid()).orElseThrow().info().command())
        .contains(other.orElseThrow().toString());
  }

  private static Status.Daemon onPort(Sandbox sandbox, int port) {
    return sandbox.status().daemons().stream()
        .filter(daemon -> daemon.port() == port)
        .findAny()
        .orElseThrow();
  }

  private static Optional<Path> otherJava(Path own) throws IOException {
    Pattern recent = Pattern.compile("JAVA_VERSION=\"(1[7-9]|[2-9]\\d)");
    File[] homes = new File("/usr/lib/jvm").listFiles();
    for (File home : homes == null ? new File[0] : homes) {
      Path java = home.toPath().resolve("bin/java");
      Path release = home.toPath().resolve("release");
      if (Files.isExecutable(java)
          && Files.exists(release)
          && !Files.isSameFile(java, own)
          && recent.matcher(Files.readString(release)).find()) {
        return Optional.of(java.toRealPath());
      }
    }
    return Optional.empty();
  }
}
