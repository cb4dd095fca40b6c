package dev.goplex.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.settings.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsLayersTest {
  private final Disk disk;

  SettingsLayersTest(@TempDir Path scratch) {
    disk = new Disk(scratch);
  }

  @Test
  void withNoFileEachOptionHasItsDefault() {
    assertThat(disk.read().listing(null))
        .hasSize(Option.values().length)
        .allMatch(entry -> entry.source().equals("default"));
    assertThat(disk.read().notices()).isEmpty();
    assertThat(disk.read().shapesEditors()).isFalse();
  }

  @Test
  void eachLayerWinsOverThoseBefore() throws IOException {
    disk.user("gopls.local = 'user'");
    assertThat(disk.read().gopls().path("local").asText()).isEqualTo("user");
    assertThat(editorsLocal()).isEqualTo("editor");
    for (String file :
        List.of(
            "../.vscode/settings.json",
            ".vscode/settings.json",
            "../.goplex.toml",
            "../.goplex.local.toml",
            ".goplex.toml",
            ".goplex.local.toml")) {
      disk.write(
          file,
          (file.endsWith("json") ? "{\"gopls.local\":\"%s\"}" : "gopls.local = '%s'")
              .formatted(file));
      assertThat(editorsLocal()).isEqualTo(file);
    }
    disk.user("profile.default.gopls.local = 'profile'");
    assertThat(editorsLocal()).isEqualTo("profile");
  }

  @Test
  void environmentWinsOverAProfileAndAFlagOverThat() {
    disk.user("[profile.default]\ngopls-path = '/file'\nenv.GOOS = 'plan9'\nenv.GOARCH = 'arm'");
    Settings settings = disk.read(Map.of("GOPLEX_GOPLS_PATH", "/variable", "GOOS", "windows"));

    assertThat(settings.options()).containsEntry("GOPLEX_GOPLS_PATH", "/variable");
    assertThat(settings.build().variables()).isEqualTo(Map.of("GOOS", "windows", "GOARCH", "arm"));
    assertThat(settings.listing("/flag")).contains(Entry.of("flag", "/flag", "gopls-path"));
  }

  @Test
  void tagsInTheEnvironmentWinOverThoseOfFiles() {
    disk.project("gopls.buildFlags = ['-tags', 'a', '-race', '-tags=b']");

    assertThat(disk.read(Map.of("GOFLAGS", "-tags=c")).gopls().path("buildFlags"))
        .hasToString("[\"-race\"]");
  }

  @Test
  void projectsTagsInGoflagsWinOverTheUsersFlags() throws IOException {
    disk.user("gopls.buildFlags = ['-tags=user']");
    disk.project("env.GOFLAGS = '-tags=project'");

    assertThat(disk.read().gopls().path("buildFlags")).isEmpty();
    assertThat(
            disk.read()
                .gopls(List.of(Disk.json("{'buildFlags':['-race','-tags=editor']}")))
                .path("buildFlags"))
        .hasToString("[\"-race\"]");
  }

  @Test
  void tablesMergeAndListsReplace() throws IOException {
    disk.user("[gopls]\ndirectoryFilters = ['-a']\nanalyses = {shadow = true, nilness = true}");
    disk.project("[gopls]\ndirectoryFilters = ['-b']\nanalyses.nilness = false");

    assertThat(
            disk.read()
                .gopls(
                    List.of(
                        Disk.json(
                            "{'ui.diagnostic.analyses':{'unusedparams':false,'nilness':true}}"))))
        .isEqualTo(
            Disk.json(
                "{'directoryFilters':['-b'],'analyses':{'shadow':true,'nilness':false,'unusedparams':false}}"));
  }

  @ParameterizedTest
  @CsvSource({
    "project-first, project, project, true, true",
    "user-first, user, editor, true, true",
    "project-only, project, project, false, true",
    "user-only, user, editor, true, false"
  })
  void mergeReordersOrDropsASide(
      String mode, String agent, String editor, boolean users, boolean projects)
      throws IOException {
    disk.user("merge = '" + mode + "'\nauth = 'token'\ngopls.local = 'user'\nenv.GOOS = 'plan9'");
    disk.project("gopls.local = 'project'\nenv.GOARCH = 'arm'");
    Settings settings = disk.read();

    assertThat(settings.gopls().path("local").asText()).isEqualTo(agent);
    assertThat(editorsLocal()).isEqualTo(editor);
    assertThat(settings.build().variables().containsKey("GOOS")).isEqualTo(users);
    assertThat(settings.build().variables().containsKey("GOARCH")).isEqualTo(projects);
    assertThat(settings.options()).containsEntry("GOPLEX_AUTH", "token");
  }

  @Test
  void tasteInAnEditorsFileOnlyFillsGaps() throws IOException {
    disk.write(
        ".vscode/settings.json",
        "{\"gopls\":{\"hoverKind\":\"NoDocumentation\",\"hints\":{\"parameterNames\":true,\"constantValues\":true},\"buildFlags\":[\"-tags=a\"]}}");

    assertThat(
            disk.read()
                .gopls(
                    List.of(
                        Disk.json(
                            "{'hoverKind':'FullDocumentation','hints':{'parameterNames':false},'build.buildFlags':[]}"))))
        .isEqualTo(
            Disk.json(
                "{'hoverKind':'FullDocumentation','hints':{'parameterNames':false,'constantValues':true},'buildFlags':['-tags=a']}"));
  }

  @ParameterizedTest
  @CsvSource({
    "../.goplex.local.toml, '', 2",
    "../.goplex.local.toml, root = false, 2",
    "../.goplex.local.toml, root = true, 1",
    "../.nvimroot, '', 1",
    ".goplex.toml, root = true, 0",
    ".nvimroot, '', 0"
  })
  void walkPassesTheRepositoryAndEndsAtARootOrAtHome(String marker, String text, int reached) {
    disk.write("../.goplex.toml", "env.GOARCH = 'arm'");
    disk.write("../../.goplex.toml", "env.GOOS = 'plan9'");
    disk.write("../../../.goplex.toml", "gopls.local = 'above home'");
    disk.write(marker, text);

    assertThat(disk.given())
        .isEqualTo(List.of("env.GOARCH = 'arm'", "env.GOOS = 'plan9'").subList(0, reached));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anotherUsersFileIsReadOnlyInsideTheRepository() throws IOException {
    // Only root can give a file away, and all others can point at one of root's.
    Path theirs = Path.of("/etc/passwd");
    if (Files.getOwner(theirs).equals(Files.getOwner(disk.home))) {
      theirs = disk.write("theirs", "not settings");
      Files.setAttribute(theirs, "unix:uid", 65534);
    }
    Path above = Files.createSymbolicLink(disk.repository.resolveSibling(".goplex.toml"), theirs);
    Path inside = Files.createSymbolicLink(disk.repository.resolve(".goplex.toml"), theirs);
    Settings settings = disk.readIn(Files.createDirectory(disk.repository.resolve("module")));

    assertThat(settings.files()).containsExactly(inside);
    assertThat(settings.problems())
        .contains(
            above + ": not read, because it lies above the repository and belongs to another user");
  }

  @ParameterizedTest
  @CsvSource({"'', usual, 0", "ci, ci, 0", "cj, plain, 1"})
  void variableChoosesTheProfile(String profile, String local, int problems) {
    disk.project(
        "gopls.local = 'plain'\n[profile.default.gopls]\nlocal = 'usual'\n[profile.ci.gopls]\n'formatting.local' = 'ci'");
    Settings settings = disk.read(Map.of("GOPLEX_PROFILE", profile));

    assertThat(settings.gopls().path("local").asText()).isEqualTo(local);
    assertThat(settings.problems())
        .hasSize(problems)
        .allMatch(problem -> problem.endsWith("did you mean \"ci\"?"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      tools = ['go_fix', 'go_apply']                  | TOOLS           | go_fix,go_apply
      tools = {go_fix = false, go_apply = true}       | TOOLS           | go_fix
      test-links = false                              | TEST_LINKS      | off
      follow-disk = ['Claude Code', 'Zed']            | FOLLOW_DISK     | Claude Code,Zed
      hibernate-after = '1h30m'                       | HIBERNATE_AFTER | 1h30m
      """)
  void optionsTakeTomlsOwnForms(String text, Option option, String value) {
    disk.project(text);

    assertThat(option.in(disk.read().options())).isEqualTo(value);
  }

  @Test
  void listingNamesFileAndLineAndHidesPasswords() {
    Path file = disk.project("# ours\n\n[gopls]\nlocal = 'x'");

    assertThat(disk.read().listing(null)).extracting(Entry::origin).contains(file + ":4");
    assertThat(Disk.given(disk.read(Map.of("GOPROXY", "https://me:secret@proxy.test"))))
        .contains("env.GOPROXY = 'https://***@proxy.test'");
  }

  private String editorsLocal() throws IOException {
    return disk.read().gopls(List.of(Disk.json("{'local':'editor'}"))).path("local").asText();
  }
}
