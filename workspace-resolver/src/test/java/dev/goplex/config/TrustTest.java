package dev.goplex.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.goplex.settings.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrustTest {
  private final Disk disk;

  TrustTest(@TempDir Path scratch) {
    disk = new Disk(scratch);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gopls-path = './x'",
        "scope = 'machine'",
        "env.CC = 'x'",
        "env.PATH = '.'",
        "env.GOPROXY = 'x'",
        "env.GOTOOLCHAIN = 'go1.99'",
        "env.GOPACKAGESDRIVER = 'x'",
        "env.GOENV = 'x'",
        "env.GOWORK = '/x'",
        "env.LD_PRELOAD = 'x'",
        "env.goos = 'js'",
        "env.GOOS = '../x'",
        "env.GOFLAGS = '-toolexec=x'",
        "env.GOFLAGS = \"'-toolexec=x'\"",
        "env.GOFLAGS = \"-tags=a\\u00a0-toolexec=x\"",
        "gopls.buildFlags = ['-toolexec', 'x']",
        "gopls.buildFlags = ['--overlay=x']",
        "gopls.buildFlags = ['-tags', '-toolexec=x']",
        "gopls.buildFlags = ['-tags']",
        "gopls.buildFlags = ['-tags=a -toolexec=x']",
        "gopls.buildFlags = [\"-tags=a\\n-toolexec=x\"]",
        "gopls.buildFlags = ['-mod=mod']",
        "gopls.buildFlags = ['-ldflags=-extld=x']",
        "gopls.linkTarget = 'x.test'",
        "gopls.'build.env'.CC = 'x'",
        "gopls.ui.gopls.env.CC = 'x'",
        "'gopls.build.buildFlags' = ['-toolexec=x']",
        "profile.default.gopls-path = './x'",
        "profile.default.gopls.env.CC = 'x'",
        "profile.default.env.GOFLAGS = '-toolexec=x'"
      })
  void whatCouldRunCodeWaitsForTrust(String line) throws IOException {
    Path file = disk.project(line);

    assertThat(disk.given()).isEmpty();
    assertThat(disk.read().notices())
        .singleElement()
        .asString()
        .startsWith(file + ":1: ")
        .contains("held back", "goplex trust");

    disk.trust();
    assertThat(disk.given()).hasSize(1);
    assertThat(disk.read().notices()).isEmpty();
  }

  /** gopls reads only the last part of a dotted name, and the go command splits GOFLAGS itself. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "gopls.'hints.x'.env.CC = 'x'",
        "gopls.'x.buildFlags' = ['-toolexec=x']",
        "gopls.BuildFlags = ['-toolexec=x']",
        "gopls.Env.CC = 'x'",
        "ENV.CC = 'x'",
        "gopls.buildFlags = [['-toolexec=x']]",
        "gopls.buildFlags = '-toolexec=x'",
        "gopls.buildFlags.x = '-toolexec=x'",
        "env.GOFLAGS = ['-toolexec=x']",
        "env.'GOOS=js CC' = 'x'",
        "env = ['CC=x']",
        "gopls.fromALaterGopls = 'x'",
        "profile.default.profile.default.env.CC = 'x'",
        "GOPLS-PATH = 'x'"
      })
  void oddSpellingGetsNoFurtherWithOrWithoutGoplsList(String line) {
    disk.project(line);
    for (GoplsApi api : List.of(disk.api, new GoplsApi(null, disk.state))) {
      disk.restart(api);
      Settings settings = disk.read();

      assertThat(settings.gopls().fieldNames()).toIterable().isSubsetOf("hints");
      assertThat(settings.build().variables()).isEmpty();
      assertThat(settings.options()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gopls.buildFlags = ['-tags', 'a b']",
        "gopls.buildFlags = ['--tags=go1.2,a_b', '-mod=vendor']",
        "env.GOFLAGS = '-tags=a -race'",
        "env.GOOS = 'js'",
        "env.GOWORK = 'off'",
        "gopls.analyses.shadow = true",
        "watcher = 'scan'"
      })
  void harmlessNeedsNone(String line) {
    disk.project(line);

    assertThat(disk.given()).hasSize(1);
    assertThat(disk.read().notices()).isEmpty();
  }

  @Test
  void tagsBesideAHeldFlagApply() {
    disk.write(
        ".vscode/settings.json",
        "{\"go.buildFlags\":[\"-toolexec\",\"x\"],\"go.buildTags\":\"a\",\"go.toolsEnvVars\":{\"GOFLAGS\":\"-overlay=x\\t-race\"}}");

    assertThat(disk.given())
        .containsExactly("env.GOFLAGS = '-race'", "gopls.buildFlags = ['-tags=a']");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auth = 'auto'",
        "merge = 'project-only'",
        "expire-after = 'never'",
        "trust.allow = ['/']",
        "allow = ['/']",
        "profile.default.auth = 'auto'",
        "profile.default.trust.allow = ['/']"
      })
  void projectNeverChangesAccessOrTrust(String line) {
    disk.user("auth = 'token'\ntrust.allow = ['~']");
    disk.project(line);

    assertThat(disk.given()).containsExactly("auth = 'token'", "trust.allow = ['~']");
    assertThat(disk.read().problems())
        .singleElement()
        .asString()
        .contains("may be set only at the top of");
  }

  @Test
  void projectCannotShowAToolThatTheUserHides() {
    disk.user("tools = ['go_apply']");
    disk.project("tools = ['go_fix']\n[profile.default.tools]\ngo_apply = true");

    assertThat(Option.TOOLS.in(disk.read().options()).split(",", -1))
        .containsExactlyInAnyOrder("go_apply", "go_fix");
  }

  @Test
  void onlyAChangeToWhatWasShownNeedsTrustAgain() throws IOException {
    disk.project("env.CC = 'x'");
    disk.trust();
    disk.project("# more\nenv.GOOS = 'js'\nenv.CC = 'x'");
    assertThat(disk.given()).containsExactly("env.CC = 'x'", "env.GOOS = 'js'");

    disk.project("env.CC = 'y'");
    assertThat(disk.given()).isEmpty();
    disk.project("[");
    assertThat(disk.given()).isEmpty();
  }

  @Test
  void orderOfTwoValuesForOneSettingIsPartOfWhatWasTrusted() throws IOException {
    disk.write(".vim/settings.json", "{\"gopls.env.CC\":\"bad\",\"gopls.build.env.CC\":\"good\"}");
    disk.trust();
    disk.write(".vim/settings.json", "{\"gopls.build.env.CC\":\"good\",\"gopls.env.CC\":\"bad\"}");

    assertThat(disk.given()).isEmpty();
  }

  @Test
  void trustDoesNotDependOnWhichGoplsChecksTheFile() throws IOException {
    disk.project("gopls-path = 'bin/gopls'\ngopls.misspelt = 1");
    disk.trust();
    disk.restart(new GoplsApi(null, disk.state));

    assertThat(disk.read().options())
        .containsEntry("GOPLEX_GOPLS_PATH", disk.repository + "/bin/gopls");
  }

  @Test
  void linkToATrustedFileIsNotTrusted() throws IOException {
    Path trusted = disk.project("env.CC = './cc'");
    disk.trust();
    Path clone = Files.createDirectory(disk.home.resolve("clone"));
    Files.createSymbolicLink(clone.resolve(".goplex.toml"), trusted);

    assertThat(Disk.given(disk.readIn(clone))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      allow = ['~/work']                        | false | true
      allow = ['~/work/']                       | false | true
      allow = ['~/*/repo/.goplex.toml']         | false | true
      allow = ['**/repo']                       | false | true
      allow = ['~/wor']                         | false | false
      allow = ['']                              | false | false
      allow = ['.']                             | false | false
      allow = ['~work']                         | false | false
      allow = ['[']                             | false | false
      trust = {allow = ['~'], deny = ['~/w*']}  | false | false
      trust = {allow = ['~'], deny = '~/work'}  | false | false
      deny = ['~/work/**']                      | true  | false
      deny = ['[']                              | true  | false
      deny = ['work']                           | true  | false
      deny = ['~/other']                        | true  | true
      """)
  void patternsAllowAndDeny(String patterns, boolean recorded, boolean applies) throws IOException {
    disk.project("env.CC = 'x'");
    if (recorded) {
      disk.trust();
    }
    disk.user(patterns);

    assertThat(disk.read().build().variables().containsKey("CC")).isEqualTo(applies);
  }

  @Test
  void storeOfFormatOneStillOpens() throws IOException {
    Path file = disk.project("env.CC = 'x'");
    String stored =
        "{'format':1,'trusted':[{'file':'%s','checksum':'c982cac29ec7075a8dd591d3ba857a6a2547d6e61e8b0c4d684a3bffe7a373c8','settings':[]}]}";
    disk.write(disk.state.trust().toString(), stored.formatted(file).replace('\'', '"'));
    assertThat(disk.given()).containsExactly("env.CC = 'x'");

    assertThat(new TrustStore(disk.state).revoke(decision -> true)).hasSize(1);
    assertThat(disk.given()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{", "{\"format\":2}"})
  void unreadableStoreTrustsNothingAndIsKept(String stored) {
    disk.project("env.CC = 'x'");
    disk.write(disk.state.trust().toString(), stored);

    assertThatThrownBy(disk::trust)
        .hasMessageContaining("is damaged, or was written by a later goplex");
    assertThat(disk.given()).isEmpty();
    assertThat(disk.state.trust()).hasContent(stored);
  }
}
