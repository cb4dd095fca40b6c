package dev.goplex.it.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.OpenSessions;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** Which paths a daemon answers for, under each {@code scope}. */
@EndToEnd
class ScopeIT {
  @Test
  void projectScopeRefusesUnrelatedModulesButNotDependencies(Sandbox sandbox, GoModule go)
      throws IOException {
    Path cached = addDependency(sandbox, go);
    GoModule other = sandbox.module("other");
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_file_context", "file", other.path("a/a.go")).error())
        .contains(other.root().toString(), "scope = machine");
    assertServesDependencies(sandbox, go, agent, cached);
    GoModule nested = sandbox.module("m/nested");
    assertThat(agent.references(nested.path("a/a.go"), "F")).contains("nested/a/a.go");
    assertThat(OpenSessions.of(sandbox)).containsOnly(go.root(), nested.root());
  }

  @Test
  void machineScopeLoadsEachProjectOnDemandInOneGopls(Sandbox sandbox, GoModule go)
      throws IOException {
    sandbox.set("GOPLEX_SCOPE", "machine");
    Path cached = addDependency(sandbox, go);
    GoModule other = sandbox.module("other");
    GoModule third = sandbox.module("third");
    Agent agent = sandbox.agent(go);

    assertServesDependencies(sandbox, go, agent, cached);
    assertThat(agent.references(third.path("a/a.go"), "F")).contains("third/a/a.go");
    assertThat(sandbox.agent(other).search("a.F")).contains("other/a/a.go").doesNotContain("third");
    assertThat(sandbox.editor(other).hover("a/a.go", "F()")).contains("func F() int");
    assertThat(agent.workspace()).contains("ex.test/m").doesNotContain("other", "third");

    Status.Daemon daemon = sandbox.status().daemon();
    assertThat(daemon.engines()).hasSize(1);
    assertThat(daemon.clients()).hasSize(3);
    assertThat(OpenSessions.of(sandbox)).contains(go.root(), other.root(), third.root());
    sandbox.goplex("stop").in(third).run().orFail();
    Processes.awaitEnd(daemon.pid());
  }

  private static void assertServesDependencies(
      Sandbox sandbox, GoModule go, Agent agent, Path cached) {
    Path goroot = Path.of(go.go("env", "GOROOT").orFail().stdout().strip());
    assertThat(agent.references(cached, "Shared")).contains(go.path("b/b.go").toString());
    assertThat(agent.references(goroot.resolve("src/unicode/utf8/utf8.go"), "RuneLen"))
        .contains(go.path("b/b.go").toString());
    assertThat(OpenSessions.of(sandbox)).containsOnly(go.root());
  }

  /** Fetches a module from a proxy on disk into a scratch module cache, and gives its file. */
  private static Path addDependency(Sandbox sandbox, GoModule go) throws IOException {
    String goMod = GoModule.goMod("ex.test/dep");
    Path versions = sandbox.write("proxy/ex.test/dep/@v/v1.0.0.mod", goMod);
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(versions.resolveSibling("v1.0.0.zip")))) {
      zip.putNextEntry(new ZipEntry("ex.test/dep@v1.0.0/go.mod"));
      zip.write(goMod.getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("ex.test/dep@v1.0.0/dep.go"));
      zip.write("package dep\n\nconst Shared = 1\n".getBytes(UTF_8));
    }
    sandbox.set("GOMODCACHE", sandbox.path("modules"));
    sandbox.set("GOFLAGS", "-modcacherw");
    go.write("go.mod", GoModule.goMod("ex.test/m") + "\nrequire ex.test/dep v1.0.0\n");
    go.write(
        "b/b.go",
        "package b\n\nimport (\n\t\"ex.test/dep\"\n\t\"unicode/utf8\"\n)\n\nvar V = utf8.RuneLen(dep.Shared)\n");
    sandbox
        .command(Toolchain.go(), "mod", "tidy")
        .in(go)
        .with("GOPROXY", "file://" + sandbox.path("proxy"))
        .with("GOSUMDB", "off")
        .run()
        .orFail();
    return sandbox.path("modules/ex.test/dep@v1.0.0/dep.go");
  }
}
