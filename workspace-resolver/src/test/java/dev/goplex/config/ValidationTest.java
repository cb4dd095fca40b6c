package dev.goplex.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.settings.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ValidationTest {
  private final Disk disk;

  ValidationTest(@TempDir Path scratch) {
    disk = new Disk(scratch);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      gopls.buildflags = []            | is not a setting of gopls; did you mean "buildFlags"?
      gopls.analyses.shadwo = true     | is not known to gopls; did you mean "shadow"?
      gopls.analyses = true            | must be a table of names
      gopls.staticcheck = 'yes'        | must be true or false
      gopls.local = 1                  | must be a string
      gopls.local.x = 'a'              | local is no table
      gopls.buildFlags = '-race'       | must be a list of strings
      gopls.maxFileCacheBytes = 'much' | must be a whole number
      gopls.diagnosticsDelay = 5       | must be a time such as "250ms"
      gopls.hoverKind = 'NoDocumentaton' | did you mean "NoDocumentation"?
      gopls = '/bin/gopls'             | the gopls to run is gopls-path
      hibernate_after = '1m'           | did you mean "hibernate-after"?
      hibernate-after = 5              | it must be a time such as 30m, 2s or 1h30m, or never
      watcher = 'poll'                 | it must be one of: auto events scan watchman
      zzzzzz = 1                       | is not a setting of goplex
      profile = 'ci'                   | is chosen by GOPLEX_PROFILE, not in a file
      root = 'yes'                     | must be true or false, at the top of the file
      env.'A=B' = 'c'                  | must be a table of variables and their text
      """)
  void badEntryIsNamedAndTheOthersStand(String line, String complaint) {
    Path file = disk.project("env.GOOS = 'js'\n" + line);

    assertThat(disk.read().notices())
        .singleElement()
        .asString()
        .startsWith(file + ":2: ")
        .endsWith(complaint);
    assertThat(disk.given()).containsExactly("env.GOOS = 'js'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      .goplex.toml          | env.GOOS = 'js'              | env.GOOS =
      .vscode/settings.json | {"gopls.env.GOOS":"js"}      | {"gopls": }
      .vscode/settings.json | {"gopls.env.GOOS":"js"}      | {"gopls": [
      .vscode/settings.json | {"gopls.env.GOOS":"js"}      | {} {}
      .vscode/settings.json | {"gopls.env.GOOS":"js"}      | 12
      """)
  void brokenFileKeepsItsLastGoodSettingsUntilItIsDeleted(String name, String good, String broken)
      throws IOException {
    Path file = disk.write(name, good);
    disk.read();
    disk.write(name, "\n\n" + broken);
    disk.restart(disk.api);

    assertThat(disk.given()).containsExactly("env.GOOS = 'js'");
    assertThat(disk.read().problems())
        .singleElement()
        .asString()
        .startsWith(file + ":3: ")
        .endsWith("its last good settings stay");

    Files.delete(file);
    assertThat(disk.given()).isEmpty();
    disk.write(name, broken);
    assertThat(disk.given()).isEmpty();
  }

  static Stream<Arguments> excesses() {
    return Stream.of(
        Arguments.of(".nvim.json", " ".repeat((2 << 20) + 1), "limit of 2048 KB"),
        Arguments.of(".goplex.toml", " ".repeat((128 << 10) + 1), "limit of 128 KB"),
        Arguments.of(".nvim.json", "[".repeat(100_000), "(64"),
        Arguments.of(".nvim.json", "[" + "1,".repeat(60_000) + "]", "limit of 50000 values"),
        Arguments.of(
            ".vim/settings.json", "{" + "\"gopls.x\":1,".repeat(1001) + "}", "limit of 1000"),
        Arguments.of(
            ".vim/settings.json",
            "{\"gopls.local\":\"" + "${workspaceFolder}".repeat(1000) + "\"}",
            "limit of 16384 characters"),
        Arguments.of(".goplex.toml", "a = " + "[".repeat(100_000), "nested deeper"),
        Arguments.of(".goplex.toml", "a = " + "[']',".repeat(20_000), "128 levels"),
        Arguments.of(".goplex.toml", "a.".repeat(100) + "a = 1", "nested deeper"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("excesses")
  void excessIsRefusedWithItsLimit(String name, String text, String limit) {
    Path file = disk.write(name, text);

    assertThat(disk.read().problems())
        .singleElement()
        .asString()
        .startsWith(file.toString())
        .contains(limit);
  }

  @Test
  void lastGoodSettingsOfFormatOneStillOpen() {
    Path file = disk.project("[");
    disk.write(
        disk.state.derived("good", file.toString()).toString(),
        "{\"format\":1,\"entries\":[{\"line\":7,\"value\":\"js\",\"path\":[\"env\",\"GOOS\"]}]}");

    assertThat(disk.read().listing(null))
        .contains(new Entry(List.of("env", "GOOS"), TextNode.valueOf("js"), file.toString(), 7));
  }

  @Test
  void schemaHasEachOptionThatAFileMaySetAndGoplsSettings() throws IOException {
    JsonNode schema = Schema.of(disk.api);

    for (Option option : EnumSet.complementOf(EnumSet.of(Option.PROFILE, Option.HOOK_DEADLINE))) {
      assertThat(schema.at("/properties/" + option.key() + "/default").asText("absent"))
          .isEqualTo(option.defaultValue());
    }
    assertThat(schema.at("/properties/watcher/enum"))
        .isEqualTo(Disk.json("['auto','events','scan','watchman']"));
    assertThat(schema.at("/properties/profile/additionalProperties/properties").fieldNames())
        .toIterable()
        .contains("gopls", "env", "scope")
        .doesNotContain("auth", "trust");
    assertThat(schema.at("/definitions/gopls/properties/buildFlags"))
        .isEqualTo(
            Disk.json(
                "{'type':'array','description':'Flags of the build.','items':{'type':['string']}}"));
  }

  @Test
  void manualHasARowForEachOption() throws IOException {
    Path manual = Path.of("docs/reference/settings.md");
    List<String> rows =
        Files.readAllLines(Files.exists(manual) ? manual : Path.of("..").resolve(manual));

    for (Option option : Option.values()) {
      String usual = option.defaultValue().isEmpty() ? "none" : "`" + option.defaultValue() + "`";
      assertThat(rows)
          .as(option.key())
          .anyMatch(row -> row.startsWith("| `" + option.key() + "` | " + usual + " |"));
    }
  }
}
