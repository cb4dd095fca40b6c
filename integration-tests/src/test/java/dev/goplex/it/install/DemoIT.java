package dev.goplex.it.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import org.junit.jupiter.api.Test;

/** {@code scripts/demo}, on the build that is under test. */
@EndToEnd
class DemoIT {
  @Test
  void showsTheUsersModuleButEditsOnlyItsOwn(Sandbox sandbox, GoModule go) {
    go.commit();

    String output = demo(sandbox).args(".").in(go).runLong();

    assertThat(output).contains("ex.test/m");
    assertThat(output.substring(output.indexOf("== In short")))
        .containsSubsequence(
            "with goplex", "with a gopls each", "b/b.go", "cannot use a.F()", "goplex setup")
        .matches(screen -> screen.lines().count() <= 24);
    assertThat(
            output
                .lines()
                .filter(line -> line.matches("\\w+ +pid .*"))
                .map(line -> line.split(" +", -1)))
        .allSatisfy(row -> assertThat(Processes.isRunning(Long.parseLong(row[2]))).isFalse())
        .extracting(row -> row[0])
        .containsExactly("bridge", "bridge", "bridge", "bridge", "daemon", "gopls");
    assertThat(sandbox.command("git", "status", "--porcelain").in(go).run().orFail().stdout())
        .isEmpty();
  }

  @Test
  void folderWithNoModuleIsRefusedInOneLine(Sandbox sandbox) {
    Command.Result result = demo(sandbox).args(sandbox.folder("notes").root()).run();

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.stderr()).hasLineCount(1).contains("notes");
  }

  private static Command demo(Sandbox sandbox) {
    return sandbox.command(Product.checkout().resolve("scripts/demo"), "--no-build");
  }
}
