package dev.goplex.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkspaceFinderTest {
  private Path top;

  @BeforeEach
  void layOut(@TempDir Path scratch) throws IOException {
    top = scratch.toRealPath();
    for (String module :
        "m m/sub w/a w/b w/unused repo/x/deep repo/y repo/z plain/m".split(" ", -1)) {
      write(module + "/go.mod", "module m\n");
    }
    write("w/go.work", "use (\n\t./a\n\t./b\n\t../m/sub\n)\n");
    write("m/inner/go.work", "use ../sub\n");
    write("repo/.git/HEAD", "");
  }

  @ParameterizedTest
  @CsvSource({
    // folder, GOWORK, root, work file
    "m,            ,          m,",
    "m/x/y,        ,          m,",
    "m/sub/x,      ,          m/sub,",
    "w,            ,          w,        w/go.work",
    "w/docs,       ,          w,        w/go.work",
    "w/a/x,        ,          w,        w/go.work",
    "w/a,          auto,      w,        w/go.work",
    "w/unused,     ,          w/unused,",
    "m/inner,      ,          m/inner,  m/inner/go.work",
    "w/a,          off,       w/a,",
    "m/sub,        w/go.work, w,        w/go.work",
    "m,            w/go.work, m,",
    "w/a,          w/no.work, w/a,",
    "repo,         ,          repo/y,",
  })
  void finds(String folder, String goWork, String root, String workFile) {
    String setting = goWork == null ? "" : goWork.contains("/") ? top + "/" + goWork : goWork;

    assertThat(new WorkspaceFinder(Map.of("GOWORK", setting)).find(top.resolve(folder)))
        .isEqualTo(
            new Workspace(top.resolve(root), workFile == null ? null : top.resolve(workFile)));
  }

  @ParameterizedTest
  @CsvSource({
    // go.work with | for line breaks, root
    "'use (|./a',                       w",
    "'usee ./unused',                   w",
    "'use ./a ./unused',                w",
    "'use (|use ./unused|)',            w",
    "'use ./a|)',                       w",
    "'go 1.22|use(|./a // b c|)|use ()', w/unused",
    "'use \"./a b\"|replace (|x => ./b|)', w/unused",
  })
  void brokenWorkFileLeavesNoModuleOut(String text, String root) throws IOException {
    write("w/go.work", text.replace('|', '\n'));

    assertThat(find("w/unused").root()).isEqualTo(top.resolve(root));
  }

  @Test
  void looksDownOnlyInAWorkTreeThatIsNotHome() {
    assertThat(find("plain")).isNull();
    assertThat(find("repo/x").root()).isEqualTo(top.resolve("repo/x/deep"));
    WorkspaceFinder atHome = new WorkspaceFinder(Map.of("HOME", top + "/repo"));
    assertThat(atHome.find(top.resolve("repo"))).isNull();
    assertThat(atHome.find(top.resolve("repo/x"))).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "a/b/c, true",
    "a/b/c/d/e/f/g, true",
    "vendor/a, false",
    "node_modules/a, false",
    "testdata, false",
    "_a, false",
    ".a, false"
  })
  void lookingDownSkipsFixturesAndCopies(String module, boolean found) throws IOException {
    write("other/.git", "");
    write("other/" + module + "/go.mod", "");

    assertThat(find("other") != null).isEqualTo(found);
  }

  @Test
  void lookingDownEntersSubmodulesButNoLinkedWorktree() throws IOException {
    write("other/.git/worktrees/a/commondir", "../..");
    write("other/a/.git", "gitdir: ../.git/worktrees/a");
    write("other/a/go.mod", "");
    write("other/b/.git", "gitdir: ../.git/modules/b");
    write("other/b/go.mod", "");

    assertThat(find("other").root()).isEqualTo(top.resolve("other/b"));
  }

  @Test
  void lookingDownFollowsNoLinkAndEntersNoHugeFolder() throws IOException {
    write("other/.git", "");
    Files.createSymbolicLink(top.resolve("other/link"), top.resolve("m"));
    write("other/huge/m/go.mod", "");
    for (int i = 0; i < 2000; i++) {
      write("other/huge/" + i, "");
    }

    assertThat(find("other")).isNull();
  }

  @Test
  void clientFolderIsTheFirstCandidateInAModuleWithLinksResolved() throws IOException {
    Path link = Files.createSymbolicLink(top.resolve("link"), top.resolve("m"));
    Map<String, String> named = new HashMap<>();
    WorkspaceFinder finder = new WorkspaceFinder(named);

    assertThat(finder.clientFolder(top)).isNull();
    named.put("WORKSPACE_FOLDER_PATHS", top + "/missing," + top + "/plain," + top + "/w/a");
    assertThat(finder.clientFolder(top)).isEqualTo(top.resolve("w/a"));
    named.put("CLAUDE_PROJECT_DIR", top + "/w/b");
    assertThat(finder.clientFolder(top)).isEqualTo(top.resolve("w/b"));
    assertThat(finder.clientFolder(link)).isEqualTo(top.resolve("m"));
  }

  @Test
  void sourceRootsAreMembersAndLocalReplacementsWithLinksResolved() throws IOException {
    Files.createSymbolicLink(top.resolve("w/link"), top.resolve("w/a"));
    write("w/go.work", "use ./link\nreplace x => ../m\n");
    write("w/a/go.mod", "module a\nreplace y => ../b\n");

    assertThat(find("w/a").sourceRoots())
        .containsExactly(top.resolve("w/a"), top.resolve("w/b"), top.resolve("m"));
  }

  @Test
  void pathsAreSpelledAsUseReplaceAndGoworkSpellThem() throws IOException {
    Files.createSymbolicLink(top.resolve("via"), top.resolve("w"));
    Files.createSymbolicLink(top.resolve("w/link"), top.resolve("repo/y"));
    write("w/go.work", "use ./link\n");
    write("repo/y/go.mod", "module y\nreplace b => ../b\n");

    Workspace workspace =
        new WorkspaceFinder(Map.of("GOWORK", top + "/via/go.work")).find(top.resolve("repo/y"));

    assertThat(workspace).isEqualTo(new Workspace(top.resolve("w"), top.resolve("via/go.work")));
    assertThat(workspace.spelled(top.resolve("repo/y/y.go")))
        .isEqualTo(top.resolve("via/link/y.go"));
    assertThat(workspace.spelled(top.resolve("w/b/b.go"))).isEqualTo(top.resolve("via/b/b.go"));
    assertThat(workspace.spelled(top.resolve("m/m.go"))).isEqualTo(top.resolve("m/m.go"));
  }

  private Workspace find(String folder) {
    return new WorkspaceFinder(Map.of()).find(top.resolve(folder));
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(top.resolve(name).getParent());
    Files.writeString(top.resolve(name), text);
  }
}
