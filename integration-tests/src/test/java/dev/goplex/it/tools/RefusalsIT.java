package dev.goplex.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.OneDaemonCases;
import dev.goplex.fixtures.ToolScript;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * An all-clear means that the go command agrees: in what only its own tools see, and in the builds
 * that an edit concerns.
 */
class RefusalsIT extends OneDaemonCases {
  private static final String CLEAR = "No compile errors";

  @Test
  void eachKindIsOneErrorAtThePlaceToEdit() {
    List<ToolScript> kinds = ToolScript.read("refusals.txt");
    kinds.forEach(
        kind ->
            kind.steps().stream()
                .filter(step -> step.verb().equals("file"))
                .forEach(file -> go.write(kind.title() + "/" + file.argument(), file.body())));

    String answer = sandbox.agent(go).call("go_check", "limit", 1 << 20).answer();

    assertThat(kinds)
        .hasSizeGreaterThan(50)
        .allSatisfy(
            kind ->
                assertThat(answer.lines().filter(line -> line.startsWith(kind.title() + "/")))
                    .as(kind.title())
                    .singleElement()
                    .asString()
                    .startsWith(
                        kind.title()
                            + "/"
                            + kind.steps().get(kind.steps().size() - 1).body().strip()));
    assertThat(answer).startsWith(kinds.size() + " errors").contains("only follow from these");
  }

  @Test
  void faultsThatComeAndGoAreFollowed() {
    go.write("cmd/main.go", "package main\n\nfunc main() {}\n");
    go.write("b/b.go", "package b\n\nimport \"ex.test/m/a\"\n\nvar B = a.F()\n");
    Agent agent = sandbox.agent(go);
    assertThat(check(agent)).startsWith(CLEAR);

    comesAndGoes(
        agent,
        "cmd/main.go",
        "//go:debug nosuch=1\npackage main\n\nfunc main() {}\n",
        "cmd/main.go:1:1: invalid //go:debug");
    comesAndGoes(
        agent, "cmd/main.go", "package main\n\nfunc Main() {}\n", "function main is undeclared");
    comesAndGoes(
        agent, "a/a.go", "package a\n\nfunc F() int\n", "a/a.go:3:6: missing function body");
    comesAndGoes(
        agent,
        "a/a.go",
        "package main\n\nfunc F() int { return 1 }\n\nfunc main() {}\n",
        "b/b.go:3:8: ");
    comesAndGoes(
        agent,
        "a/a.go",
        "package a\n\nimport _ \"ex.test/m/b\"\n\nfunc F() int { return 1 }\n",
        "import cycle not allowed: ");
  }

  @Test
  void aRefactoringMayNotGiveVetMoreToSay() {
    go.write(
        "p/p.go",
        """
      package p

      import "sync"

      type Pair struct{ A, B int }

      func (p *Pair) UnmarshalJSON(data []byte) error { return nil }

      var Origin = Pair{0, 0}

      func Copies(lock sync.Mutex) {}
      """);
    Agent agent = sandbox.agent(go);

    assertThat(
            agent
                .call(
                    "go_signature",
                    "symbol",
                    "Pair.UnmarshalJSON",
                    "parameters",
                    "n int, data []byte",
                    "arguments",
                    Map.of("n", "0"))
                .error())
        .contains("should have signature UnmarshalJSON([]byte) error (go vet)");
    assertThat(agent.call("go_move", "symbol", "Pair", "to", "./pair").error())
        .contains("unkeyed fields (go vet)");
    assertThat(agent.call("go_rename", "symbol", "Copies", "new_name", "Takes").answer())
        .contains("+func Takes");
  }

  @Test
  void systemsThatNeedCgoAndFileNamesThatNameASystemDoNotStopAnEdit() {
    go.write(
        "p/p.go", "package p\n\ntype T struct{}\n\nfunc (T) Path() int { return size + bits }\n");
    go.write("p/p_android.go", "package p\n\nconst size = 1\n\nvar _ = T.Path\n");
    go.write("p/p_other.go", "//go:build !android\n\npackage p\n\nconst size = 2\n");
    go.write("p/b_arm.go", "package p\n\nconst bits = 32\n\nvar _ = T.Path\n");
    go.write("p/b_other.go", "//go:build !arm\n\npackage p\n\nconst bits = 64\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_rename", "symbol", "T.Path", "new_name", "Way").answer())
        .contains("in 3 files");
    assertThat(sandbox.logs())
        .contains("GOOS=android GOARCH=arm64")
        .doesNotContain("GOOS=android GOARCH=arm ");
    assertThat(agent.call("go_move", "symbol", "p/b_arm.go:3", "to", "p/bits.go").answer())
        .contains("+//go:build arm\n");
  }

  @Test
  void anImportCycleLeavesNothingBehind() {
    String link = "package %s\n\nimport \"ex.test/m/%s\"\n\nfunc F() int { return %<s.F() }\n";
    Map<String, String> next = Map.of("a", "b", "b", "c", "c", "a");
    next.forEach((one, other) -> go.write(one + "/" + one + ".go", link.formatted(one, other)));
    Agent agent = sandbox.agent(go);

    for (String one : List.of("a", "b", "c")) {
      assertThat(check(agent)).contains("import cycle not allowed").doesNotContain("metadata");
      assertThat(agent.call("go_references", "symbol", one + ".F").answer())
          .contains("form an import cycle, so uses may be missing");
      go.write(one + "/" + one + ".go", "package " + one + "\n\nfunc F() int { return 1 }\n");
      assertThat(check(agent)).startsWith(CLEAR);
      go.write(one + "/" + one + ".go", link.formatted(one, next.get(one)));
    }
  }

  @Test
  void aCycleThroughATestLeavesNothingBehind() {
    go.write("a/a.go", "package a\n\ntype T struct{}\n\nfunc (T) M() {}\n");
    go.write("help/help.go", "package help\n\nimport \"ex.test/m/a\"\n\ntype T struct{ a.T }\n");
    String test = "package a_test\n\nimport \"ex.test/m/help\"\n\nvar _ = help.T.M\n";
    go.write("a/a_test.go", test);
    go.write("a/b_test.go", test);
    go.write("a/own_test.go", "package a\n");
    Agent agent = sandbox.agent(go);
    assertThat(check(agent)).startsWith(CLEAR);

    comesAndGoes(
        agent, "a/b_test.go", test.replace("a_test", "a"), "import cycle not allowed in test");
  }

  @Test
  void vetFollowsAChangeIntoCodeThatIsAsItWas() {
    String types =
        """
        package a

        import "fmt"

        type T struct{ S string }

        func F() int { return 1 }

        func Make() T { return T{} }

        func Say(format string, args ...any) { fmt.Print(format) }
        """;
    go.write("a/a.go", types);
    go.write(
        "b/b.go",
        "package b\n\nimport \"ex.test/m/a\"\n\nvar N = a.F()\n\nvar V = a.Make()\n\nfunc say() { a.Say(\"%d\") }\n");
    go.write(
        "b/print.go",
        "package b\n\nimport \"fmt\"\n\nfunc print() { fmt.Printf(\"%d %s\", N, V) }\n");
    Agent agent = sandbox.agent(go);
    assertThat(check(agent)).startsWith(CLEAR);

    comesAndGoes(
        agent,
        "a/a.go",
        types.replace("int { return 1 }", "string { return \"\" }"),
        "b/print.go:5:28: fmt.Printf format %d");
    comesAndGoes(
        agent,
        "a/a.go",
        types.replace("S string", "S string; B bool"),
        "b/print.go:5:31: fmt.Printf format %s");
    comesAndGoes(
        agent,
        "a/a.go",
        types.replace("Print(format)", "Printf(format, args...)"),
        "b/b.go:9:21: ");
  }

  @Test
  void vetIsNotLostBeyondADependencyThatGoplsWronglyRefuses() {
    go.write("go.mod", "module ex.test/m\n\ngo 1.24\n\nrequire ex.test/dep v1.0.0\n");
    go.write(
        "vendor/modules.txt",
        "# ex.test/dep v1.0.0\n## explicit; go 1.24\nex.test/dep\nex.test/dep/c\n");
    go.write("vendor/ex.test/dep/dep.go", "package dep\n\nimport _ \"ex.test/dep/c\"\n");
    go.write(
        "vendor/ex.test/dep/c/c.go",
        "package c\n\n// int one(void) { return 1; }\nimport \"C\"\n\nvar _, _ = C.one, C.one()\n");
    String source =
        "package b\n\nimport (\n\t\"fmt\"\n\n\t_ \"ex.test/dep\"\n)\n\nvar V = fmt.Sprintf(\"%d\", 1)\n";
    go.write("b/b.go", source);

    comesAndGoes(
        sandbox.agent(go),
        "b/b.go",
        source.replace("%d", "%s"),
        "b/b.go:9:22: fmt.Sprintf format %s");
  }

  @Test
  void plainCodeCostsNoCompilerAndAssemblyOnlyOnce() {
    go.write(
        "e/e.go",
        "//go:build !plan9\n// +build !plan9\n\npackage e\n\nimport \"embed\"\n\n//go:embed *.go\nvar Files embed.FS\n\n//go:noinline\nfunc F() { println(len(\"\")) }\n");
    go.write("s/s.go", "package s\n\nfunc F()\n");
    go.write("s/s.s", "TEXT ·F(SB),4,$0\n\tRET\n");
    Path runs = sandbox.write("runs", "");
    Path spy =
        sandbox
            .script(
                "spy/go",
                "case \"$*\" in *' -export '*) echo \"$*\" >>"
                    + runs
                    + ";; esac\nexec "
                    + Toolchain.go()
                    + " \"$@\"")
            .getParent();
    Agent agent =
        sandbox.agent(
            sandbox
                .proxy()
                .with("PATH", spy + ":" + sandbox.path("bin") + ":/usr/bin:/bin")
                .in(go));

    assertThat(check(agent))
        .startsWith(CLEAR)
        .contains(
            "linking was not checked, and can fail for the assembly, C or linker directives in s.");
    go.write("a/a.go", "package a\n\nfunc F() int { return 2 }\n");
    assertThat(check(agent)).startsWith(CLEAR);

    assertThat(sandbox.read("runs").lines())
        .singleElement()
        .asString()
        .endsWith("DepsErrors " + go.path("s"));
  }

  @Test
  void whatOnlyTheLinkerSeesIsSaidAndThenChecked() {
    go.write("cmd/main.go", "package main\n\nfunc absent()\n\nfunc main() { absent() }\n");
    go.write("cmd/empty.s", "");
    assertThat(sandbox.goplex("check").in(go).run().orFail().stdout())
        .contains("goplex check --build");

    Command.Result linked = sandbox.goplex("check", "--build").in(go).run();

    assertThat(linked.exitCode()).isEqualTo(1);
    assertThat(linked.stdout()).contains("relocation target main.absent not defined");
    go.write("cmd/empty.s", "TEXT ·absent(SB),4,$0\n\tRET\n");
    assertThat(sandbox.goplex("check", "--build").in(go).run().orFail().stdout())
        .contains("All programs and tests link.")
        .doesNotContain("Note:");
    assertThat(go.root().toFile().list()).containsExactlyInAnyOrder("go.mod", "a", "cmd");
  }

  @Test
  void anotherBuildIsCheckedWhenAnEditConcernsItAndElseNamed() {
    go.write("use/use.go", "package use\n");
    go.write(
        "use/use_windows.go",
        "package use\n\nimport \"ex.test/m/a\"\n\nvar W = a.F()\n\nvar Old = neverCompiled\n");
    go.write("use/use_plan9.go", "package use\n");
    go.commit();
    go.write("a/a.go", "package a\n\nfunc F(n int) int { return n }\n");
    Agent agent = sandbox.agent(go);

    assertThat(check(agent))
        .startsWith("1 error in 1 file:\nuse/use_windows.go:5:13: not enough arguments")
        .contains("[windows/amd64]");
    go.write("a/more.go", "package a\n");
    assertThat(check(agent)).as("until it is mended").startsWith("1 error in 1 file:");
    go.write("use/use_windows.go", "package use\n\nimport \"ex.test/m/a\"\n\nvar W = a.F(1)\n");
    assertThat(check(agent))
        .startsWith(CLEAR)
        .contains("(windows/amd64), tests included", "were not checked: plan9/amd64. ");
    go.write("a/a.go", "package a\n\nfunc F(n int) int { return n + 1 }\n");
    assertThat(check(agent))
        .startsWith(CLEAR)
        .contains("were not checked: plan9/amd64, windows/amd64. ");
  }

  @Test
  void errorsAreGroupedByCauseInTheOrderOfWork() {
    go.write(
        "z/z.go",
        "package z\n\ntype Storer interface{ Set(n int) }\n\ntype DB struct{}\n\nfunc (*DB) View(n int) {}\n\nvar Z int = \"\"\n");
    String imports = "package a\n\nimport \"ex.test/m/z\"\n\n";
    go.write(
        "a/a.go",
        imports
            + "type Memory struct{}\n\nfunc (Memory) Set() {}\n\ntype Wrapper struct{ Memory }\n\ntype Empty struct{}\n\nvar _, _, _ z.Storer = Memory{}, &Wrapper{}, Empty{}\n");
    go.write("a/a_test.go", imports + "func f(db *z.DB) {\n" + "\tdb.View()\n".repeat(5) + "}\n");
    go.write("a/b.go", imports + "func g(other *z.DB) {\n" + "\tother.View()\n".repeat(3) + "}\n");
    Agent agent = sandbox.agent(go);

    assertThat(check(agent).lines().map(line -> line.replaceFirst("(:\\d+: \\w+).*", "$1")))
        .containsExactly(
            "12 errors in 4 files:",
            "2 types no longer implement Storer, for its method Set (3 errors):",
            "  edit a.Memory.Set  a/a.go:7",
            "  edit a.Empty  a/a.go:11",
            "a/a.go:13:24: cannot",
            "a/a.go:13:34: cannot",
            "a/a.go:13:46: cannot",
            "z/z.go:9:13: cannot",
            "8 calls of DB.View lack an argument:",
            "a/b.go:6:13: not",
            "a/b.go:7:13: not",
            "  and 6 more, in a/b.go (1), a/a_test.go (5)");
    assertThat(agent.call("go_check", "limit", 100_000).answer().lines().skip(1))
        .hasSize(12)
        .allMatch(line -> line.matches("\\S+:\\d+:\\d+: .*"))
        .first()
        .asString()
        .startsWith("z/z.go");
  }

  private void comesAndGoes(Agent agent, String file, String text, String error) {
    String sound = go.read(file);
    go.write(file, text);
    assertThat(check(agent)).contains(error).doesNotContain(CLEAR);
    go.write(file, sound);
    assertThat(check(agent)).startsWith(CLEAR);
  }

  private static String check(Agent agent) {
    return agent.call("go_check").answer();
  }
}
