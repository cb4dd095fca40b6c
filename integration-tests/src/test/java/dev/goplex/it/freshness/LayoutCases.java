package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/**
 * Answers stay whole and fresh where sources are reached through links, left out by {@code ignore},
 * or listed without modules. A subclass picks the watcher.
 */
abstract class LayoutCases extends SharedDaemonCases {
  /** An editor that watches files would be left to tell gopls of changes itself. */
  private static final EditorKind NOT_WATCHING =
      EditorKind.quick()
          .withCapability("/workspace/didChangeWatchedFiles/dynamicRegistration", false);

  private static final String GREET = "package lib\n\nfunc Greet() string { return \"\" }\n";
  private static final String RENAMED = GREET.replace("Greet", "Hello");
  private static final String CALLER =
      "package app\n\nimport \"%s\"\n\nfunc Run() string { return lib.Greet() }\n";
  private static final String REPLACING =
      GoModule.goMod("ex.test/m") + "require ex.test/lib v0.0.0\nreplace ex.test/lib => ../lib\n";

  /** Lists the package in each folder with a BUILD file, which names its sources. */
  private static final String DRIVER =
      """
      cat >/dev/null
      package() {
        files=$(sed "s|.*|\\"$PWD/$1/&\\"|" "$1/BUILD" | paste -s -d, -)
        echo "{\\"ID\\": \\"$1\\", \\"Name\\": \\"$1\\", \\"PkgPath\\": \\"ex.test/$1\\","
        echo "\\"GoFiles\\": [$files], \\"CompiledGoFiles\\": [$files], \\"Imports\\": {$2}}"
      }
      echo '{"Compiler": "gc", "Arch": "amd64", "Roots": ["app", "lib"], "Packages": ['
      package lib; echo ,; package app '"ex.test/lib": "lib"'
      echo ']}'
      """;

  private Folder top;

  LayoutCases(String watcher) throws IOException {
    super(watcher);
  }

  @BeforeEach
  void takeANewFolder(TestInfo test) {
    top = sandbox.folder(test.getTestMethod().orElseThrow().getName());
  }

  @Test
  void linkedReplacementIsFollowedWhereverItPoints() {
    writeLibrary("real/lib", GREET);
    writeLibrary("real/next", GREET);
    top.link("lib", Path.of("real/lib"));
    top.write("m/go.mod", REPLACING);
    top.write("m/app.go", CALLER.formatted("ex.test/lib"));
    try (Agent agent = sandbox.agent(proxyIn("m"))) {
      assertFindsCaller(agent, "lib/lib.go", "real/lib/lib.go");
      assertFollows(agent, "real/lib/lib.go");

      top.delete("lib");
      top.link("lib", Path.of("real/next"));

      assertFollows(agent, "real/next/lib.go");
    }
  }

  @Test
  void linkedMemberKeepsItsCallers() {
    writeLibrary("real/lib", GREET);
    top.link("w/lib", Path.of("../real/lib"));
    writeWorkspace();
    try (Agent agent = sandbox.agent(proxyIn("w"))) {
      assertFindsCaller(agent, "w/lib/lib.go", "real/lib/lib.go");
      assertThat(
              agent
                  .call(
                      "go_rename_symbol",
                      "file",
                      top.path("real/lib/lib.go"),
                      "symbol",
                      "Greet",
                      "new_name",
                      "Hello")
                  .answer())
          .contains("lib.Hello()");
      assertFollows(agent, "real/lib/lib.go");
    }
  }

  @Test
  void goworkMayLeadThroughALink() {
    writeLibrary("w/lib", GREET);
    writeWorkspace();
    Path workFile = top.link("via", Path.of("w")).resolve("go.work");
    try (Agent agent = sandbox.agent(proxyIn("w/m").with("GOWORK", workFile))) {
      assertFindsCaller(agent, "w/lib/lib.go", "via/lib/lib.go");
      assertFollows(agent, "w/lib/lib.go");

      top.write("w/go.work", "go 1.22\nuse ./lib\nuse ./m\nuse ./late\n");
      writeLibrary("w/late", "package late\n\ntype Latecomer struct{}\n");

      assertThat(agent.search("Latecomer")).contains("late/lib.go");
      assertThat(agent.call("go_implement", "type", "Latecomer", "interface", "io.Closer").answer())
          .contains("+++ b/late/lib.go");
    }
  }

  @Test
  void linkedPackageKeepsItsCallers() {
    top.write("shared/lib.go", GREET);
    top.write("m/go.mod", GoModule.goMod("ex.test/m"));
    top.write("m/app.go", CALLER.formatted("ex.test/m/lib"));
    top.link("m/lib", Path.of("../shared"));
    try (Agent agent = sandbox.agent(proxyIn("m"))) {
      assertFindsCaller(agent, "m/lib/lib.go", "shared/lib.go");
      assertFollows(agent, "shared/lib.go");

      top.write("m/inner/lib.go", GREET);
      top.delete("m/lib");
      top.link("m/lib", Path.of("inner"));
      top.link("m/unimported", Path.of("inner"));

      assertThat(agent.references(top.path("m/lib/lib.go"), "Greet")).contains("app.go");
      assertFollows(agent, "m/inner/lib.go");

      top.write("m/app.go", CALLER.formatted("ex.test/m/inner"));

      assertThat(agent.references(top.path("m/unimported/lib.go"), "Greet")).contains("app.go");
    }
  }

  /** To the go command, "../lib" is beside the link that the editor came by, not its target. */
  @Test
  void editorFollowsAReplacementFromItsOwnSpelling() {
    writeLibrary("real/lib", GREET);
    writeLibrary("real/next", GREET.replace("string { return \"\" }", "(next string) { return }"));
    top.write("elsewhere/m/go.mod", REPLACING);
    top.write("elsewhere/m/app.go", CALLER.formatted("ex.test/lib"));
    top.link("lib", Path.of("real/lib"));
    Path folder = top.link("m", Path.of("elsewhere/m"));
    Path file = folder.resolve("app.go");
    try (Editor editor = sandbox.launch(sandbox.lsp().in(folder), NOT_WATCHING)) {
      editor.initialize(folder).open(file);
      assertThat(editor.hover(file, "Greet")).contains("Greet() string");

      top.write("real/lib/lib.go", RENAMED);
      editor.awaitDiagnostics(file, found -> found.mention("undefined: lib.Greet"));

      top.delete("lib");
      top.link("lib", Path.of("real/next"));
      assertThat(editor.hover(file, "Greet")).contains("(next string)");
      editor.awaitDiagnostics(file, Diagnostics::isEmpty);
    }
  }

  @Test
  void ignoredFolderStaysOutOfTheLoad() {
    String goMod = "module ex.test/m\n\ngo 1.25\n";
    top.write("m/go.mod", goMod + "ignore ./gen\n");
    top.write("m/lib.go", GREET);
    top.write("m/gen/gen.go", "package gen\n\nvar N int = \"x\"\n");
    try (Agent agent = sandbox.agent(proxyIn("m"))) {
      agent.call("go_file_context", "file", "gen/gen.go").answer();
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);

      top.write("m/go.mod", goMod);
      assertThat(agent.diagnostics()).contains("gen.go");

      top.write("m/go.mod", goMod + "ignore gen\n");
      agent.call("go_file_context", "file", "gen/gen.go").answer();
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);

      top.write("m/gen/gen.go", GREET);
      top.write("m/app/app.go", CALLER.formatted("ex.test/m/gen"));
      assertFollows(agent, "m/gen/gen.go");
    }
  }

  @Test
  void gopathPackagesAndTheirVendorFoldersAreFollowed() {
    top.write("src/other/lib/lib.go", GREET);
    sandbox.command("git", "init", "-q").in(top.path("src/other")).run().orFail();
    top.write("src/own/app/app.go", CALLER.formatted("other/lib"));
    Command proxy = proxyIn("src/own/app").with("GO111MODULE", "off").with("GOPATH", top.root());
    try (Agent agent = sandbox.agent(proxy)) {
      assertFollows(agent, "src/other/lib/lib.go");
      assertFindsCaller(agent, "src/other/lib/lib.go");

      top.write("src/other/lib/lib.go", "package lib\nimport \"deep\"\nvar Greet = lib.Greet\n");
      top.write("src/deep/lib.go", GREET);
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);
      top.write("src/other/vendor/deep/lib.go", "package lib\nfunc Greet() int { return 0 }\n");
      assertThat(agent.diagnostics()).contains("app.go", "type int");

      top.write("src/vendor/other/lib/lib.go", GREET);
      assertFollows(agent, "src/vendor/other/lib/lib.go");

      top.write("src/own/nested/go.mod", GoModule.goMod("ex.test/nested"));
      top.write("src/own/nested/n.go", "package nested\n\nvar N int = \"x\"\n");
      assertThat(agent.diagnostics()).contains("n.go");
      top.write("src/own/nested/n.go", "package nested\n");
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);
    }
  }

  @Test
  void gopathMayLeadThroughALink() {
    top.write("real/src/other/lib.go", GREET);
    top.write("real/src/own/app/app.go", CALLER.formatted("other"));
    top.write("real/src/own/lib/lib.go", GREET);
    top.write("real/src/own/a/early.go", CALLER.formatted("own/lib"));
    Path gopath = top.link("via", Path.of("real"));
    Command proxy = proxyIn("real/src/own").with("GO111MODULE", "off").with("GOPATH", gopath);
    try (Agent agent = sandbox.agent(proxy)) {
      assertFollows(agent, "real/src/other/lib.go");
      assertFollows(agent, "real/src/own/lib/lib.go");
      assertFindsCaller(agent, "via/src/other/lib.go", "real/src/other/lib.go");
      assertThat(agent.references("lib/lib.go", "Greet")).contains("early.go");
    }
  }

  @Test
  void goEnvWriteCanTurnModulesOffBesideAGoMod() {
    top.write("real/src/own/go.mod", GoModule.goMod("ex.test/ignored"));
    top.write("real/src/own/lib/lib.go", GREET);
    top.write("real/src/own/app/app.go", CALLER.formatted("own/lib"));
    Path written =
        top.write("env", "GO111MODULE=off\nGOPATH=" + top.link("via", Path.of("real")) + "\n");
    try (Agent agent = sandbox.agent(proxyIn("real/src/own").with("GOENV", written))) {
      assertFollows(agent, "real/src/own/lib/lib.go");
      assertThat(agent.references("lib/lib.go", "Greet")).contains("app.go");
    }
  }

  @Test
  void driverIsAskedAgainWhenItOrABuildFileChanges() {
    Path driver = writeDriverBuild();
    try (Agent agent = sandbox.agent(proxyIn("w").with("GOPACKAGESDRIVER", driver))) {
      assertThat(agent.references("lib/lib.go", "Greet")).contains("app.go");
      assertFollows(agent, "w/lib/lib.go");

      top.write("w/lib/more.go", "package lib\n\nvar N int = \"x\"\n");
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);
      top.write("w/lib/BUILD", "lib.go\nmore.go\n");
      assertThat(agent.diagnostics()).contains("more.go");

      top.script("driver", DRIVER.replace("sed \"", "sed -e /more/d -e \""));
      assertThat(agent.diagnostics()).isEqualTo(CLEAN);
    }
  }

  @Test
  void editorHearsOfADriversBuildFiles() {
    Path driver = writeDriverBuild();
    top.write("w/lib/lib.go", RENAMED);
    top.write("w/lib/more.go", GREET);
    Command lsp = sandbox.lsp().in(top.path("w")).with("GOPACKAGESDRIVER", driver);
    try (Editor editor = sandbox.editor(lsp, NOT_WATCHING)) {
      editor.open("app/app.go");
      editor.awaitDiagnostics("app/app.go", found -> found.mention("undefined: lib.Greet"));

      top.write("w/lib/BUILD", "lib.go\nmore.go\n");

      assertThat(editor.hover("app/app.go", "Greet")).contains("Greet() string");
    }
  }

  /** Both gopls's tools and goplex's own find the call of Greet, by each name of its file. */
  private void assertFindsCaller(Agent agent, String... spellings) {
    for (String spelling : spellings) {
      Path file = top.path(spelling);
      assertThat(agent.references(file, "Greet")).as(spelling).contains("app.go");
      assertThat(agent.call("go_call_tree", "symbol", "Greet", "file", file).answer())
          .as(spelling)
          .contains("app.Run");
    }
  }

  /** Renames Greet in a file, and back. */
  private void assertFollows(Agent agent, String file) {
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);
    top.write(file, RENAMED);
    assertThat(agent.diagnostics()).contains("undefined: lib.Greet");
    top.write(file, GREET);
    assertThat(agent.diagnostics()).isEqualTo(CLEAN);
  }

  private void writeLibrary(String folder, String source) {
    String name = source.lines().findFirst().orElseThrow().replace("package ", "");
    top.write(folder + "/go.mod", GoModule.goMod("ex.test/" + name));
    top.write(folder + "/lib.go", source);
  }

  private void writeWorkspace() {
    top.write("w/go.work", "go 1.22\nuse ./lib\nuse ./m\n");
    top.write("w/m/go.mod", GoModule.goMod("ex.test/m"));
    top.write("w/m/app.go", CALLER.formatted("ex.test/lib"));
  }

  private Path writeDriverBuild() {
    top.write("w/WORKSPACE", "");
    top.write("w/lib/lib.go", GREET);
    top.write("w/lib/BUILD", "lib.go\n");
    top.write("w/app/app.go", CALLER.formatted("ex.test/lib"));
    top.write("w/app/BUILD", "app.go\n");
    return top.script("driver", DRIVER);
  }

  private Command proxyIn(String folder) {
    return sandbox.proxy("-port", port).in(top.path(folder));
  }
}
