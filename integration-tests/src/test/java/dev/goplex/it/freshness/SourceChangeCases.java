package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Changes to Go files and their folders. */
abstract class SourceChangeCases extends FreshnessCases {
  SourceChangeCases(String watcher) throws IOException {
    super(watcher);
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
  void fileThatOnlyTheGoCommandSawIsForgotten() {
    Path once = above.write("once", "");
    Path fleeting = go.path("a/fleeting.go");
    above.script(
        "bin/go",
        """
        case "$*" in *-compiled=true*) rm '%s' 2>/dev/null && echo 'package a' >'%s' ;; esac
        '%s' "$@"
        status=$?
        case "$*" in *-compiled=true*) rm -f '%2$s' ;; esac
        exit $status
        """
            .formatted(once, fleeting, Toolchain.go()));
    Command proxy =
        sandbox
            .proxy()
            .in(go)
            .with("PATH", above.path("bin") + ":" + sandbox.path("bin") + ":/usr/bin:/bin");

    try (Agent unlucky = sandbox.agent(proxy)) {
      assertThat(unlucky.diagnostics()).isEqualTo(CLEAN);
      assertThat(unlucky.references("a/a.go", "F")).contains("a/a.go");
      assertThat(once).doesNotExist();
    }
    sandbox.goplex("stop").in(go).run().orFail();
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
}
