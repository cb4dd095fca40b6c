package dev.goplex.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModFileTest {
  private static final Path BASE = Path.of("/nowhere/m");

  @Test
  void readsLinesBlocksQuotesAndComments() {
    ModFile file =
        ModFile.parse(
            """
            \uFEFFmodule "ex.test/m" // the name
            require a.test/a v1.0.0
            require(
            \tb.test/b v2.0.0// indirect\r
            \t// c.test/c v3.0.0
            )
            exclude ()
            use `./with space`
            use (
            \t.
            \t"../q\\"uote"
            )
            """,
            BASE);

    assertThat(file.module()).isEqualTo("ex.test/m");
    assertThat(file.requires()).isEqualTo(Map.of("a.test/a", "v1.0.0", "b.test/b", "v2.0.0"));
    assertThat(file.uses())
        .containsExactly(BASE.resolve("with space"), BASE, Path.of("/nowhere/q\"uote"));
  }

  @ParameterizedTest
  @CsvSource({
    "a => ../lib,         /nowhere/lib",
    "a v1.0.0 => ./lib,   /nowhere/m/lib",
    "a => /elsewhere/lib, /elsewhere/lib",
    "a => ..,             /nowhere",
    "a => b.test/b v1.0.0,",
    "a =>,",
    "..,",
  })
  void onlyAReplacementWithoutAVersionIsAFolder(String rule, Path folder) {
    for (String text : List.of("replace " + rule, "replace (\n" + rule + "\n)")) {
      assertThat(ModFile.parse(text, BASE).localReplacements())
          .isEqualTo(folder == null ? List.of() : List.of(folder));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "./gen, gen, true",
    "./gen, gen/deep, true",
    "./gen, a/gen, false",
    "./gen, general, false",
    "gen, a/gen/deep, true",
    "gen, a/regen, false",
    "a/gen/, b/a/gen, true",
    "./, a, true",
    "./, '', false",
  })
  void ignoredFoldersAreThoseOfTheGoCommand(
      String path, String folder, boolean ignored, @TempDir Path module) throws IOException {
    for (String text : List.of("ignore " + path, "ignore (\n./other\n" + path + "\n)")) {
      Path goMod = Files.writeString(module.resolve("go.mod"), text);

      assertThat(ModFile.isIgnored(ModFile.ignored(goMod), Path.of(folder))).isEqualTo(ignored);
    }
  }

  @Test
  void nonsenseDoesNotHideTheLinesBeforeIt() {
    String[] pieces = {
      "use ", "replace ", "require ", "=> ", "(", ")", "\"", "`", "\\", "//", "\n", "a ", "\0"
    };
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      StringBuilder text = new StringBuilder("module m\n");
      random.ints(12, 0, pieces.length).forEach(piece -> text.append(pieces[piece]));

      assertThat(ModFile.parse(text.toString(), BASE).module()).as("%s", text).isEqualTo("m");
    }
  }

  @Test
  void missingAndOversizedFilesAreEmpty(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("go.mod");
    assertThat(ModFile.read(file).module()).isEmpty();

    Files.writeString(file, "module m\n" + " ".repeat(ModFile.MAX_BYTES));
    assertThat(ModFile.read(file).module()).isEmpty();
  }
}
