package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.GoModule;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Changes to what the build takes in: modules, settings, embedded files and skipped folders. */
abstract class BuildChangeCases extends FreshnessCases {
  BuildChangeCases(String watcher) throws IOException {
    super(watcher);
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
    assertThat(agent.diagnostics()).contains("brokenInSub");

    go.write("sub/s.go", "package sub\n");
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
}
