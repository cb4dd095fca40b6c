package dev.goplex.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFormatTest {
  private final Disk disk;

  SettingsFormatTest(@TempDir Path scratch) {
    disk = new Disk(scratch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      .vscode/settings.json | {"gopls":{"buildFlags":["-tags=a,b"]},"editor.tabSize":4,"[go]":{"x":null}}
      .vscode/settings.json | {"gopls":{"build.buildFlags":["-tags=a,b"]}}
      .vscode/settings.json | {"gopls":{"build":{"buildFlags":["-tags=a,b"]}}}
      .vscode/settings.json | {"gopls.build.buildFlags":["-tags=a,b"]}
      .vscode/settings.json | {"go.buildTags":"a b"}
      .vscode/settings.json | {"go.buildTags":"a,b","go.buildFlags":[]}
      .vscode/settings.json | {"go.buildTags":"c","go.buildFlags":["-tags=a,b"]}
      .vscode/settings.json | {"gopls":{"buildFlags":["-tags=a,b"]},"go.buildTags":"c"}
      .vscode/settings.json | /* a */ {"go.buildTags":"a,b","x":[1,],} // b
      .vscode/settings.json | {"go.buildTags":"a,b","go.alternateTools":{"gopls":"/x"},"gopls-path":"/x","auth":"auto"}
      codesettings.json     | {"go":{"buildTags":"a,b"}}
      lspsettings.json      | {"gopls.buildFlags":["-tags=a,b"]}
      .zed/settings.json    | {"lsp":{"gopls":{"binary":{"path":"/x"},"initialization_options":{"buildFlags":["-tags=a,b"]}}}}
      .helix/languages.toml | language-server.gopls = {command = "/x", config = {"build.buildFlags" = ["-tags=a,b"]}}
      .vim/settings.json    | {"gopls":{"buildFlags":["-tags=a,b"]}}
      .neoconf.json         | {"lspconfig":{"gopls":{"gopls.buildFlags":["-tags=a,b"]},"lua_ls":{"x":1}}}
      .nvim.json            | {"lsp":{"go":{"gopls":{"buildFlags":["-tags=a,b"]}}}}
      .nvim.local.json      | {"lsp.go.gopls":{"buildFlags":["-tags=a,b"]}}
      .nvim/languages.json  | [{"name":"x","config":{"settings":{"gopls":{"local":"x"}}}},{"name":"gopls","config":{"settings":{"gopls":{"buildFlags":["-tags=a,b"]}}}}]
      .nvim/languages.json  | {"tools":[{"name":"gopls"}],"lsp":[{"config":{"name":"gopls","settings":{"gopls":{"buildFlags":["-tags=a,b"]}}},"name":"gopls"}]}
      .goplex.toml          | gopls.buildFlags = ["-tags=a,b"]
      """)
  void readsOnlyTheGoParts(String file, String text) {
    disk.write(file, text);

    assertThat(disk.given()).containsExactly("gopls.buildFlags = ['-tags=a,b']");
    assertThat(disk.read().notices()).isEmpty();
  }

  @Test
  void extensionSettingsAreJoinedAndExpanded() throws IOException {
    disk.write(
        ".vscode/settings.json",
        """
        {"go.buildTags": "a", "go.buildFlags": ["-race"],
         "go.toolsEnvVars": {"GOBIN": "${workspaceFolder}/bin", "CGO_ENABLED": 0, "GOMAXPROCS": 100},
         "gopls": {"build.env": {"GOOS": "js"}}}
        """);
    disk.trust();

    assertThat(disk.given())
        .containsExactly(
            "env.CGO_ENABLED = '0'",
            "env.GOBIN = '" + disk.repository + "/bin'",
            "env.GOMAXPROCS = '100'",
            "env.GOOS = 'js'",
            "gopls.buildFlags = ['-race','-tags=a']");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void filesAreTakenAsPeopleSaveThem(Charset charset) {
    for (String mark : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        Path json =
            disk.write(
                ".vim/settings.json",
                (mark + "// é" + end + "{\"gopls.local\":\"é\"}").getBytes(charset));
        Path toml =
            disk.write(".goplex.toml", (mark + "# é" + end + "env.GOOS = 'js'").getBytes(charset));

        assertThat(disk.given()).containsExactly("env.GOOS = 'js'", "gopls.local = 'é'");
        assertThat(disk.read().listing(null))
            .extracting(Entry::origin)
            .contains(json + ":2", toml + ":2");
        assertThat(disk.read().notices()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n", "\uFEFF"})
  void emptyFileSetsNothing(String text) {
    disk.write(".vscode/settings.json", text);
    disk.project(text);

    assertThat(disk.given()).isEmpty();
    assertThat(disk.read().notices()).isEmpty();
  }

  @Test
  void codePageMattersOnlyInAValue() {
    disk.write(".goplex.toml", "# é\nenv.GOOS = 'js'\ngopls.local = 'é'".getBytes(ISO_8859_1));

    assertThat(disk.given()).containsExactly("env.GOOS = 'js'");
    assertThat(disk.read().problems())
        .singleElement()
        .asString()
        .contains(":3: gopls.local", "save the file as UTF-8");
  }
}
