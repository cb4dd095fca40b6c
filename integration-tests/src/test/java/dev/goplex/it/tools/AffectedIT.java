package dev.goplex.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LoadCount;
import dev.goplex.fixtures.OneDaemonCases;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Patience;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a change affects: which tests, and which other worktree. */
class AffectedIT extends OneDaemonCases {
  private static final String TEST =
      "package %s\n\nimport \"testing\"\n\nfunc %s(t *testing.T) { %s }\n";
  private static final String USER =
      "package b\n\nimport \"ex.test/m/a\"\n\nfunc B() int { return a.F() }\n";
  private static final String WITH_PARAMETER =
      "package a\n\n// F returns one.\nfunc F(n int) int { return 1 }\n";

  private Agent agent;

  @BeforeEach
  void fillModule() {
    go.write("b/b.go", USER);
    go.write("b/b_test.go", TEST.formatted("b", "TestOne", "if B() != 1 { t.Fatal(\"not one\") }"));
    go.write("b/other_test.go", TEST.formatted("b", "TestOther", ""));
    go.write("c/c.go", "package c\n\nimport _ \"embed\"\n\n//go:embed c.txt\nvar C string\n");
    go.write("c/c.txt", "");
    go.write("c/c_test.go", TEST.formatted("c", "TestC", ""));
    go.commit();
    agent = sandbox.agent(go);
  }

  @Test
  void testsOfASymbolReachItThroughCodeAndSuites() {
    go.write(
        "b/suite_test.go",
        TEST.formatted("b", "TestS", "run(t, new(S))")
            + "\ntype S struct{}\n\nfunc (s *S) TestIt() { B() }\n\nfunc run(*testing.T, any) {}\n");

    assertThat(agent.call("go_tests_for", "symbol", "a.F").answer().lines())
        .containsExactly(
            "a.F  a/a.go:4",
            "Tests that can reach it, nearest first:",
            "  TestOne  b/b_test.go:5",
            "  TestS/TestIt  b/suite_test.go:9",
            "  TestS  b/suite_test.go:5",
            "Run from the workspace's root:",
            "go test ./b -run '^(TestOne|TestS)$'");
  }

  @Test
  void testsOfAChangeAreAllThatItCanAffect() {
    go.write("a/a.go", go.read("a/a.go").replace("returns", "gives"));
    go.write("README.md", "");
    assertThat(chosen())
        .isEqualTo("2 files changed since HEAD: none of the 3 tests can be affected.\n");

    go.write("a/a.go", go.read("a/a.go").replace("1", "2"));
    go.write("b/e2e_test.go", "//go:build e2e\n\n" + TEST.formatted("b", "TestTagged", ""));
    assertThat(chosen())
        .contains(
            "1 of 3 tests can be affected, which spares 2; and 1 of other builds",
            "\ngo test ./b -run '^TestOne$'\n",
            "\ngo test ./b -tags e2e -run '^TestTagged$'\n");

    go.git("branch", "old");
    go.commit();
    assertThat(agent.call("go_tests_for", "since", "old").answer()).contains("TestOne");
    Map.of(
            "c/c.txt",
            "TestC",
            "b/testdata/input",
            "TestOne|TestOther",
            "c/new.go",
            "TestC",
            "go.mod",
            "TestC")
        .forEach(
            (file, tests) -> {
              go.write(
                  file,
                  file.equals("go.mod")
                      ? "module ex.test/m\n\ngo 1.23\n"
                      : "package c\n\nfunc init() {}\n");
              assertThat(chosen())
                  .as(file)
                  .contains(tests, file.substring(file.lastIndexOf('/') + 1));
              go.commit();
            });
  }

  @Test
  void theCommandRunsThemWithGosOutputAndCode() {
    go.write("a/a.go", go.read("a/a.go").replace("1", "2"));

    Command.Result run = sandbox.goplex("test", "--", "-v").in(go).run();

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.stdout())
        .contains("--- FAIL: TestOne")
        .doesNotContain("TestOther", "ex.test/m/c");
    assertThat(run.stderr()).contains("1 of 3 tests");
    Command.Result alone = sandbox.goplex("test", "--gopls", sandbox.path("absent")).in(go).run();
    assertThat(alone.stderr()).contains("running all tests, since no daemon could choose them");
    assertThat(alone.stdout()).contains("not one", "ex.test/m/c");
  }

  @Test
  void aRunWaitsWhileOthersHaveTheCores() throws IOException {
    go.write("c/c.txt", "new");
    List<FileChannel> places = new ArrayList<>();
    for (int i = 0; i < Math.max(2, Runtime.getRuntime().availableProcessors() / 2); i++) {
      places.add(
          FileChannel.open(
              sandbox.write("state/tests/" + i + ".lock", ""), StandardOpenOption.WRITE));
      places.get(i).lock();
    }
    Path errors = sandbox.write("waiting", "");
    Child run =
        sandbox
            .goplex("test")
            .through("sh", "-c", "exec \"$@\" >" + errors + " 2>&1", "sh")
            .in(go)
            .start();

    Patience.await("the run to say that it waits")
        .until(() -> sandbox.read("waiting").contains("waiting for one of"));
    assertThat(sandbox.read("waiting")).doesNotContain("ex.test/m/c");
    for (FileChannel place : places) {
      place.close();
    }
    assertThat(run.awaitExit()).isZero();
    assertThat(sandbox.read("waiting")).contains("ok  \tex.test/m/c");
  }

  @Test
  void aMergeIsCheckedWithBothSidesUncommittedWorkAndChangesNothing() {
    Folder side = worktree();
    side.write("c/use.go", "package c\n\nimport \"ex.test/m/a\"\n\nvar N = a.F()\n");
    go.write("b/b.go", USER.replace("F()", "F() + 0"));
    assertThat(merged("worktrees")).contains("its two sides do not touch each other");
    assertThat(LoadCount.reasons(sandbox, go)).noneMatch(load -> load.startsWith("trial"));

    go.write("a/a.go", WITH_PARAMETER);
    go.write("b/b.go", USER.replace("F()", "F(1)") + "\nvar Old = brokenAlready\n");
    Command state =
        sandbox
            .command("sh", "-c", "find . -type f -printf '%p %s %T@\n' | sort")
            .in(go.path(".."));
    String before = state.run().stdout();
    Command.Result check = sandbox.goplex("check", "--merged-with", "../side").in(go).run();

    assertThat(check.exitCode()).isEqualTo(1);
    assertThat(check.stdout())
        .contains(
            "1 error in 1 file that neither side has alone:\nc/use.go:5:13: not enough arguments",
            "(this line is from " + side.root() + ")");
    assertThat(state.run().stdout()).isEqualTo(before);
    side.write("a/a.go", WITH_PARAMETER.replace("n int", "s string"));
    assertThat(merged(side.root().toString()))
        .contains("has conflicts in 1 file", "a/a.go: both sides change the lines at 4");
  }

  @Test
  void aMergeFollowsARenamedFileAndANewGoMod() {
    go.git("checkout", "-qb", "other");
    go.move("b/b.go", "b/moved.go");
    go.write("go.mod", "module ex.test/m\n\ngo 1.21\n");
    go.commit();
    go.git("checkout", "-q", "main");
    go.write("b/b.go", USER + "\nfunc loop() {\n\tfor range 3 {\n\t}\n}\n");

    assertThat(merged("other")).contains("b/moved.go:8:", "go1.22");
  }

  @Test
  void anOfferNamesTheWorktreeThatUsesTheName() {
    Folder side = worktree();
    assertThat(agent.call("go_rename", "symbol", "a.F", "new_name", "G").answer())
        .doesNotContain("worktree");

    side.write("b/b.go", USER + "\nvar Again = a.F()\n");

    assertThat(agent.call("go_rename", "symbol", "a.F", "new_name", "G").answer())
        .contains(
            "the worktree " + side.root() + " has changes of its own that use F, at b/b.go:7.");
    assertThat(sandbox.goplex("doctor").in(go).run().stdout()).contains("add -trimpath to GOFLAGS");
  }

  @Test
  void badInputIsNamed() {
    go.git("checkout", "-q", "--orphan", "lonely");
    go.write("x", "");
    go.commit();
    for (List<String> asked :
        List.of(List.of("go_check", "merged_with"), List.of("go_tests_for", "since"))) {
      Map.of(
              "absent",
              "git knows no commit \"absent\"",
              "--output=x",
              "starts with a dash",
              "main",
              "no common ancestor")
          .forEach(
              (ref, error) ->
                  assertThat(agent.call(asked.get(0), asked.get(1), ref).error()).contains(error));
    }
    go.git("merge", "--no-commit", "--allow-unrelated-histories", "main");
    assertThat(agent.call("go_check", "merged_with", "main").error())
        .contains("a merge is in progress");
    go.delete(".git");
    assertThat(agent.call("go_check", "merged_with", "main").error())
        .contains("only in a git repository");
    assertThat(chosen())
        .startsWith("Without a git commit to compare with, all counts as changed: 3 of 3 tests");
  }

  private Folder worktree() {
    go.git("worktree", "add", "-q", "../side");
    return go.folder("../side");
  }

  private String chosen() {
    return agent.call("go_tests_for").answer();
  }

  private String merged(String other) {
    return agent.call("go_check", "merged_with", other).answer();
  }
}
