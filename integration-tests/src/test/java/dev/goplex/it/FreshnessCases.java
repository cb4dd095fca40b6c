package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestInstance;

/**
 * An answer reflects every change that finished before the question. Each case asks first, so that
 * there is an old answer to be wrongly kept, and never pauses. A subclass picks the watcher.
 */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class FreshnessCases {
  private static final String CLEAN = "No diagnostics.";
  private static final String CALLER = "package b\n\nimport \"%s\"\n\nvar X int = a.F()\n";

  private final String watcher;
  private final int port;

  Sandbox sandbox;
  GoModule go;
  Agent agent;
  private Folder above;

  /** The cases have a module each, and share the daemon on {@code port} to save its start. */
  FreshnessCases(String watcher) throws IOException {
    this.watcher = watcher;
    this.port = Loopback.freePort();
  }

  @BeforeAll
  void shareOneDaemon(Sandbox shared) {
    sandbox = shared;
    sandbox.set("GOPLEX_WATCHER", watcher);
  }

  @BeforeEach
  void attachToANewModule(TestInfo test) {
    String name = test.getTestMethod().orElseThrow().getName();
    above = sandbox.folder(name);
    go = sandbox.module(name + "/m");
    agent = attach();
  }

  @AfterEach
  void detach() {
    agent.close();
  }

  @Test
  void breakAndMendTwoHundredTimes() {
    for (int round = 0; round < 200; round++) {
      go.write("a/a.go", "package a\n\nfunc F() int { return broken%03d }\n".formatted(round));
      assertThat(agent.diagnostics()).contains("broken%03d".formatted(round));
      go.write("a/a.go", "package a\n\nfunc F() int { return 100000%03d }\n".formatted(round));
      assertThat(agent.diagnostics()).as("round %d", round).isEqualTo(CLEAN);
    }
  }

  @Test
  void newAndDeletedFiles() {
    assertThat(agent.references("a/a.go", "F")).doesNotContain("caller.go");

    go.write("a/caller.go", "package a\n\nvar X = F()\n");
    go.write("a/a_test.go", "package a\n\nvar Y = F()\n");
    assertThat(agent.references("a/a.go", "F")).contains("caller.go", "a_test.go");

    go.delete("a/caller.go");
    assertThat(agent.references("a/a.go", "F")).contains("a_test.go").doesNotContain("caller.go");
  }

  @Test
  void newMovedAndDeletedFolders() {
    assertThat(agent.search("Deep")).doesNotContain("d.go");

    go.write("x/y/z/d.go", "package z\n\nfunc Deep() {}\n");
    assertThat(agent.search("Deep")).contains("m/x/y/z/d.go");

    go.move("x", "w");
    assertThat(agent.search("Deep")).contains("m/w/y/z/d.go").doesNotContain("m/x/");
    go.write("w/y/z/d.go", "package z\n\nfunc Deeper() {}\n");
    assertThat(agent.search("Deep")).contains("Deeper");

    go.move("w", "../outside");
    assertThat(agent.search("Deep")).doesNotContain("d.go");
    go.move("../outside", "x");
    assertThat(agent.search("Deep")).contains("m/x/y/z/d.go");

    go.delete("x");
    go.write("x/y/z/e.go", "package z\n\nfunc Deepest() {}\n");
    assertThat(agent.search("Deep")).contains("e.go").doesNotContain("d.go");
    go.delete("x");
    assertThat(agent.search("Deep")).doesNotContain("e.go");
  }

  @Test
  void saveByRename() {
    for (int round = 0; round < 10; round++) {
      go.saveByRename("a/a.go", "package a\n\nvar _ = broken" + round + "\n");
      assertThat(agent.diagnostics()).contains("broken" + round);
    }
  }

  @Test
  void newAndMovedPackageAgreeWithGoBuild() {
    go.commit();
    go.write("b/b.go", CALLER.formatted("ex.test/m/lib/a"));
    assertBuilds(false);

    go.write("lib/a/a.go", go.read("a/a.go"));
    assertBuilds(true);

    go.commit();
    go.git("mv", "lib", "pkg");
    assertBuilds(false);

    go.write("b/b.go", CALLER.formatted("ex.test/m/pkg/a"));
    assertBuilds(true);
  }

  @Test
  void checkoutOfThousandsOfFiles() {
    go.commit();
    go.git("checkout", "-q", "-b", "big");
    // Far more in one folder than the 512 events that the JDK keeps. Each file needs the next.
    for (int i = 0; i < 2000; i++) {
      go.write("a/f" + i + ".go", "package a\n\nfunc G%d() { G%d() }\n".formatted(i, i + 1));
    }
    go.commit();
    go.git("checkout", "-q", "main");
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);

    go.git("checkout", "-q", "big");
    assertThat(agent.diagnostics()).containsOnlyOnce("undefined").contains("G2000");

    go.git("checkout", "-q", "main");
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);
    assertThat(agent.search("G1")).doesNotContain("a/f");
  }

  @Test
  void branchSwitchWithNoClientAttached() {
    go.commit();
    go.git("checkout", "-q", "-b", "next");
    go.write("go.mod", GoModule.goMod("ex.test/next"));
    go.write("b/b.go", CALLER.formatted("ex.test/next/a") + "\nfunc OnlyOnNext() {}\n");
    go.commit();
    go.git("checkout", "-q", "main");
    assertThat(agent.search("OnlyOnNext")).doesNotContain("b.go");
    agent.close();

    go.git("checkout", "-q", "next");
    agent = attach();

    assertThat(agent.search("OnlyOnNext")).contains("b/b.go");
    assertThat(agent.workspace()).contains("ex.test/next");
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);
  }

  @Test
  void goModChanges() {
    go.write("a/loop.go", "package a\n\nfunc Loop() {\n\tfor range 3 {\n\t}\n}\n");
    assertBuilds(true);

    go.write("go.mod", "module ex.test/m\n\ngo 1.21\n");
    assertBuilds(false);

    go.saveByRename("go.mod", GoModule.goMod("ex.test/renamed"));
    assertBuilds(true);
    assertThat(agent.workspace()).contains("ex.test/renamed");
  }

  @Test
  void folderBecomesANestedModuleAndComesBack() {
    go.write("sub/s.go", "package sub\n\nvar _ = brokenInSub\n");
    assertBuilds(false);

    go.write("sub/go.mod", GoModule.goMod("ex.test/sub"));
    assertBuilds(true);

    go.write("sub/s.go", "package sub\n\nvar _ = stillBroken\n");
    go.delete("sub/go.mod");
    assertThat(agent.diagnostics()).contains("stillBroken");
  }

  @Test
  void goWorkAppearsAboveChangesAndGoes() {
    GoModule lib = sibling("lib");
    assertThat(agent.workspace()).doesNotContain("go.work");

    above.write("go.work", "go 1.22\n\nuse ./m\n");
    assertThat(agent.workspace()).contains("go.work").doesNotContain("ex.test/lib");

    above.write("go.work", "go 1.22\n\nuse ./m\nuse ./lib\n");
    go.write("b/b.go", CALLER.formatted("ex.test/lib/a"));
    assertBuilds(true);
    lib.write("a/a.go", "package a\n\nfunc F() string { return \"\" }\n");
    assertBuilds(false);

    above.delete("go.work");
    assertThat(agent.workspace()).contains("ex.test/m").doesNotContain("go.work", "ex.test/lib");
  }

  @Test
  void replaceTargetsOutsideTheTree() {
    GoModule lib = sibling("lib");
    GoModule fork = sibling("fork/lib");
    String goMod =
        GoModule.goMod("ex.test/m") + "\nrequire ex.test/lib v0.0.0\n\nreplace ex.test/lib => %s\n";
    assertBuilds(true);
    go.write("go.mod", goMod.formatted("../lib"));
    go.write("b/b.go", CALLER.formatted("ex.test/lib/a"));
    assertBuilds(true);

    lib.write("a/a.go", "package a\n");
    assertBuilds(false);

    go.write("go.mod", goMod.formatted(fork.root()));
    assertBuilds(true);
    fork.write("a/a.go", "package a\n");
    assertBuilds(false);
    fork.write("a/new.go", "package a\n\nfunc F() int { return 2 }\n");
    assertBuilds(true);
  }

  @Test
  void embeddedFiles() {
    go.write(
        "e/e.go",
        """
        package e

        import _ "embed"

        //go:embed text.txt
        var Text string

        //go:embed testdata/*.sql
        var Query string
        """);
    go.write("e/testdata/one.sql", "select 1");
    assertBuilds(false);

    go.write("e/text.txt", "hello");
    assertBuilds(true);

    go.delete("e/testdata/one.sql");
    assertBuilds(false);

    go.write("e/testdata/two.sql", "select 2");
    assertBuilds(true);
  }

  @Test
  void importedPackageInASkippedFolder() {
    go.write("_x/a/a.go", go.read("a/a.go"));
    assertBuilds(true);
    go.write("b/b.go", CALLER.formatted("ex.test/m/_x/a"));
    assertBuilds(true);

    go.write("_x/a/a.go", "package a\n");
    assertBuilds(false);

    go.write("_x/a/new.go", "package a\n\nfunc F() int { return 2 }\n");
    assertBuilds(true);
  }

  @Test
  void importedPackageAppearsInASkippedFolder() {
    go.write("b/b.go", CALLER.formatted("ex.test/m/_gen/a"));
    assertBuilds(false);

    go.write("_gen/a/a.go", go.read("a/a.go"));
    assertBuilds(true);
  }

  @Test
  void namedFileInASkippedFolder() {
    go.write("a/testdata/t.go", "package t\n\nvar _ = firstMistake\n");
    assertThat(agent.diagnostics("a/testdata/t.go")).contains("firstMistake");

    go.write("a/testdata/t.go", "package t\n\nvar _ = secondMistake\n");
    assertThat(agent.diagnostics("a/testdata/t.go"))
        .contains("secondMistake")
        .doesNotContain("firstMistake");
  }

  @Test
  void goEnvWrite() {
    go.write("a/tagged.go", "//go:build special\n\npackage a\n\nvar _ = onlyWithTag\n");
    assertBuilds(true);

    go.go("env", "-w", "GOFLAGS=-tags=special").orFail();
    assertBuilds(false);

    go.go("env", "-u", "GOFLAGS").orFail();
    assertBuilds(true);
  }

  @Test
  void editsThatKeepSizeAndTime() throws IOException {
    // gopls and the go command distrust times of the last two seconds, which would hide the trap.
    FileTime old = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
    Files.setLastModifiedTime(go.write("c/c.go", "package a\n\nfunc F() any { return 1 }\n"), old);
    Files.setLastModifiedTime(go.write("b/b.go", CALLER.formatted("ex.test/m/a")), old);
    Files.setLastModifiedTime(go.path("a/a.go"), old);
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);

    go.writeKeepingTime("a/a.go", go.read("a/a.go").replace("return 1", "return z"));
    assertThat(agent.diagnostics()).contains("undefined: z");

    go.writeKeepingTime("b/b.go", CALLER.formatted("ex.test/m/c"));
    assertThat(agent.diagnostics()).contains("b/b.go", "type assertion");
  }

  @Test
  void nothingIsWrittenIntoTheTree() {
    go.commit();
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);
    assertThat(agent.search("a.F")).contains("a/a.go");

    assertThat(sandbox.command("git", "status", "--porcelain").in(go).run().orFail().stdout())
        .isEmpty();
  }

  /** Asks goplex first, so that the build cannot serve as a pause. */
  private void assertBuilds(boolean builds) {
    String diagnostics = agent.diagnostics();
    Command.Result build = go.go("build", "./...");

    assertThat(build.exitCode() == 0).as("go build succeeds: %s", build.stderr()).isEqualTo(builds);
    assertThat(diagnostics.equals(CLEAN))
        .as("goplex says: %s\ngo build says: %s", diagnostics, build.stderr())
        .isEqualTo(builds);
  }

  private GoModule sibling(String name) {
    return sandbox.module(above.path(name).toString());
  }

  private Agent attach() {
    return sandbox.agent(sandbox.proxy("-port", port).in(go));
  }
}
