package dev.goplex.it.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.OfferedEdit;
import dev.goplex.fixtures.OneDaemonCases;
import dev.goplex.fixtures.ServiceModules;
import dev.goplex.harness.Agent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What gopls cannot read, or does not look at, is covered or named. */
class GapsIT extends OneDaemonCases {
  private static final String IMPORT = "import \"ex.test/m/lib\"\n\n";
  private static final String UNREAD =
      "gopls cannot tell what it means there, so uses may be missing: ";

  @BeforeEach
  void fillModule() {
    go.write("lib/lib.go", ServiceModules.LIB + "\ntype T struct{}\n\nfunc (T) Wave() {}\n");
  }

  @Test
  void aLongCallTreeIsWholeAndFollowsTheDisk() {
    StringBuilder chain =
        new StringBuilder("package use\n\n" + IMPORT + "func F0() { lib.Greet() }\n");
    for (int i = 1; i < 16; i++) {
      chain.append("func F%d() { F%d() }\n".formatted(i, i - 1));
    }
    go.write("use/use.go", chain.toString());
    go.write("use/w_windows.go", "package use\n\nfunc Windows() { F15() }\n");
    Agent agent = sandbox.agent(go);
    Supplier<String> tree =
        () -> agent.call("go_call_tree", "symbol", "Greet", "depth", 20).answer();

    assertThat(tree.get()).contains("use.F15  use/use.go:20", "use.Windows  use/w_windows.go:3");
    go.write("use/use.go", chain + "func Late() { F15() }\n");
    assertThat(tree.get()).contains("use.Late  use/use.go:21");
  }

  @Test
  void aUseThatGoplsCannotReadIsListedOrNamed() {
    Agent agent = sandbox.agent(go);
    Map<String, String> callers = new LinkedHashMap<>();
    callers.put(
        "an unclosed brace",
        "package use\n\n" + IMPORT + "func a() {\n\nfunc B() { lib.Greet(); lib.T{}.Wave() }\n");
    callers.put(
        "an unclosed comment",
        "package use\n\n" + IMPORT + "/* \nfunc B() { lib.Greet(); lib.T{}.Wave() }\n");
    callers.put("no import", "package use\n\nfunc B() { lib.Greet(); lib.T{}.Wave() }\n");
    callers.put("no package clause", IMPORT + "func B() { lib.Greet(); lib.T{}.Wave() }\n");

    callers.forEach(
        (fault, text) -> {
          go.write("use/use.go", text);
          for (String symbol : List.of("Greet", "T.Wave")) {
            for (String answer : usesOf(agent, symbol)) {
              assertThat(answer)
                  .as("%s, with %s", symbol, fault)
                  .containsAnyOf("use/use.go", "\"use.go\" in \"ex.test/m/use\" has errors");
            }
          }
        });

    go.write(
        "use/use.go", "package use\n\n" + IMPORT + "func B() { lib.Greet(); lib.T{}.Wave() }\n");
    assertThat(usesOf(agent, "Greet"))
        .allSatisfy(answer -> assertThat(answer).contains("use/use.go").doesNotContain("Note:"));
  }

  @Test
  void anotherBuildsFileThatLacksTheImportIsNamed() {
    go.write("use/use_windows.go", "package use\n\nvar _ = lib.Greet()\n");

    assertThat(sandbox.agent(go).references("lib/lib.go", "Greet"))
        .contains(UNREAD + "use/use_windows.go");
  }

  @Test
  void namesakesAndCommentsAreNoGaps() {
    go.write(
        "lib/more.go",
        "package lib\n\n// Greet again.\nvar s = \"Greet\"\n\nfunc f(Greet int) int { return Greet }\n");
    go.write(
        "use/use.go",
        "package use\n\nvar lib struct{ Greet, Wave int }\n\nvar _ = lib.Greet + lib.Wave\n");
    go.write("other/broken.go", "package other\n\nfunc Greeting() {\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("has 1 references")
        .doesNotContain("Note:");
    assertThat(agent.references("lib/lib.go", "T.Wave"))
        .contains("has 1 references")
        .doesNotContain("Note:");
  }

  @Test
  void examplesAreCoveredAndFixturesNamedAsTheyComeAndChange() {
    Agent agent = sandbox.agent(go);
    String caller = "package main\n\n" + IMPORT + "func main() { lib.Greet() }\n";
    assertThat(agent.references("lib/lib.go", "Greet")).contains("has 1 references");

    go.write("_examples/x/main.go", caller);
    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("has 2 references", "_examples/x/main.go");
    go.write("_examples/x/main.go", caller + "\nvar _ = lib.Greet()\n");
    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("has 3 references")
        .doesNotContain("Note:");
    OfferedEdit.firstIn(agent.call("go_rename", "symbol", "Greet", "new_name", "Hail"))
        .apply(agent)
        .answer();
    go.go("vet", "./...", "./_examples/x").orFail();

    go.write("lib/testdata/p/main.go", caller.replace("Greet", "Hail"));
    go.write("lib/testdata/q/q.go", "package q\n\nfunc Hail() {}\n");
    assertThat(agent.references("lib/lib.go", "Hail"))
        .contains("has 3 references", "so they were not looked at: lib/testdata/p/main.go.");
    go.write("_examples/x/main.go", "package main\n\nfunc main() { missing() }\n");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void anOldConstraintWithNoSpaceIsAnotherBuild() {
    go.write(
        "use/wire.go", "//+build wireinject\n\npackage use\n\n" + IMPORT + "var _ = lib.Greet()\n");

    assertThat(usesOf(sandbox.agent(go), "Greet"))
        .allSatisfy(answer -> assertThat(answer).contains("use/wire.go").doesNotContain("Note:"));
  }

  @Test
  void aNulInTheHeaderOfALoneFileIsAnErrorUntilItIsMended() {
    go.write("lone/lone.go", "// a\0b\npackage lone\n");
    Agent agent = sandbox.agent(go);
    assertThat(agent.diagnostics()).contains("lone/lone.go", "NUL");

    go.write("lone/lone.go", "// ab\npackage lone\n");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");

    go.write("lone/lone.go", "// ab\npackage lone\n" + ServiceModules.TYPE_ERROR);
    assertThat(agent.diagnostics()).contains("lone/lone.go", "cannot use");
  }

  @Test
  void droppedSettingsAreNamed() {
    go.write(".goplex.toml", "[gopls]\nbuildFlags\u00a0= [\"-tags=e2e\"]\n");
    Agent agent = sandbox.agent(go);

    assertThat(
            List.of(
                agent.diagnostics(),
                agent.search("Greet"),
                agent.references("lib/lib.go", "Greet")))
        .allSatisfy(
            answer ->
                assertThat(answer)
                    .contains("Note: this answer is without some settings", ".goplex.toml"));
    go.delete(".goplex.toml");
    assertThat(agent.diagnostics()).isEqualTo("No diagnostics.");
  }

  @Test
  void whatIsNotOnDiskIsNamed() {
    go.write(".gitmodules", "[submodule \"v\"]\n\tpath = third/v\n\turl = ../v\n");
    go.commit();
    go.git("sparse-checkout", "set", "lib");
    go.write("third/v/x", "");
    go.delete("third/v/x");
    Agent agent = sandbox.agent(go);
    assertThat(agent.references("lib/lib.go", "Greet"))
        .contains("sparse checkout", "not checked out", "third/v");

    go.git("sparse-checkout", "disable");
    go.write("third/v/v.go", "package v\n");
    assertThat(agent.references("lib/lib.go", "Greet")).doesNotContain("Note:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GOFLAGS", "GOENV"})
  void noQuestionWritesWhateverTheFlagsSay(String variable) {
    go.write("go.mod", "module ex.test/m\n");
    go.write("lib/lib_windows.go", "package lib\n\nvar _ = Greet()\n");
    Object value =
        variable.equals("GOFLAGS")
            ? "-mod=mod"
            : sandbox.write("goenv", "GOFLAGS=-mod=mod\nGOPROXY=off\n");
    Agent agent = sandbox.agent(sandbox.proxy().with(variable, value).in(go));

    assertThat(usesOf(agent, "Greet"))
        .allSatisfy(answer -> assertThat(answer).contains("lib_windows.go"));
    assertThat(agent.diagnostics("lib/lib.go")).isEqualTo("No diagnostics.");
    assertThat(agent.call("go_outline", "path", "container/ring").answer()).contains("Ring");

    assertThat(go.read("go.mod")).isEqualTo("module ex.test/m\n");
  }

  @Test
  void aRelativePlaceIsEachAgentsOwn() {
    for (String name : List.of("one", "two")) {
      go.write("cmd/" + name + "/main.go", "package main\n\nfunc " + name + "() {}\n");
    }

    for (String name : List.of("one", "two")) {
      assertThat(
              sandbox
                  .agent(go.folder("cmd/" + name))
                  .call("go_definition", "symbol", "main.go:3")
                  .answer())
          .contains("func " + name + "()");
    }
  }

  @Test
  void membersAreResolvedAsTheCompilerDoes() {
    go.write(
        "p/p.go",
        """
        package p

        type A struct{ X int }
        type B struct{ A }
        type C struct{ A }
        type D struct {
        \tB
        \tC
        }

        type T struct{ ops struct{ write func() } }

        var hook func()

        func Save(t T) { t.ops.write(); hook(); _ = int(1) }
        """);
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_struct_fields", "symbol", "p.B").answer()).contains("promoted as X");
    assertThat(agent.call("go_struct_fields", "symbol", "p.D").answer())
        .contains("B.A.X")
        .doesNotContain("promoted as");
    assertThat(agent.call("go_references", "symbol", "T.ops.write").answer())
        .contains("1 reference", "p.T.ops.write", "15: ");
    assertThat(agent.call("go_call_tree", "symbol", "Save", "direction", "out").answer().lines())
        .containsExactly("p.Save  p/p.go:15", "  p.T.ops.write  p/p.go:15", "  p.hook  p/p.go:15");
  }

  @Test
  void offeredEditsCompile() {
    go.write("i/i.go", "package i\n\nimport . \"io\"\n\ntype I interface{ M(Reader) }\n");
    go.write("a/internal/s/s.go", "package s\n\ntype S int\n");
    go.write("a/use.go", "package a\n\nvar _ s.S\n");
    go.write("p/p.go", "package p\n\nvar _ s.S\n");
    Agent agent = sandbox.agent(go);

    assertThat(agent.call("go_fix", "file", "p/p.go").answer()).doesNotContain("internal/s");
    go.delete("p");
    OfferedEdit.firstIn(agent.call("go_fix", "file", "a/use.go")).apply(agent).answer();
    OfferedEdit.firstIn(agent.call("go_implement", "type", "lib.T", "interface", "i.I"))
        .apply(agent)
        .answer();

    assertThat(go.read("lib/lib.go")).contains("io.Reader");
    go.go("build", "./...").orFail();
  }

  private static List<String> usesOf(Agent agent, String symbol) {
    return List.of(
        agent.references("lib/lib.go", symbol),
        agent.call("go_references", "symbol", "lib." + symbol).answer(),
        agent.call("go_call_tree", "symbol", "lib." + symbol).answer(),
        agent
            .call("go_rename_symbol", "file", "lib/lib.go", "symbol", symbol, "new_name", "Hail")
            .text());
  }
}
