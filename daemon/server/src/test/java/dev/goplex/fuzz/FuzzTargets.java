package dev.goplex.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.listen.FramingFuzz;
import dev.goplex.stats.ChartsFuzz;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.watch.GoHeaderFuzz;
import dev.goplex.workspace.ModFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The parsers that Jazzer feeds. A target takes any bytes, and throws if it finds a fault. */
public final class FuzzTargets {
  interface Target {
    void check(byte[] input) throws IOException;
  }

  /** Each has a folder of its name under the resource {@code fuzz}, with its kept inputs. */
  static final Map<String, Target> ALL =
      Map.of(
          "framing", FramingFuzz::check,
          "json", WireFuzz::json,
          "preface", WireFuzz::preface,
          "modfile", FuzzTargets::modFile,
          "edits", EditsFuzz::check,
          "gofile", FuzzTargets::goFile,
          "charts", ChartsFuzz::check);

  private FuzzTargets() {}

  /** Jazzer's entry point. {@code scripts/fuzz} names the target. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ALL.get(System.getProperty("goplex.fuzz")).check(input);
  }

  private static void modFile(byte[] input) {
    String text = new String(input, UTF_8);
    Path folder = Path.of("absent").toAbsolutePath();
    ModFile file = ModFile.parse(text, folder);

    assertThat(file.uses()).allMatch(Path::isAbsolute);
    assertThat(file.localReplacements()).allMatch(Path::isAbsolute);
    assertThat(ModFile.parse("// module other\n" + text + "\n// use other", folder))
        .isEqualTo(file);
  }

  private static void goFile(byte[] input) {
    String text = new String(input, UTF_8);
    GoHeaderFuzz.check(text);
    GoFile file = new GoFile(text);

    assertThat(text).contains(file.packageName(), file.constraint());
    file.imports().forEach(imported -> assertThat(text).contains(imported.path()));
    for (Declaration declared : file.declarations()) {
      assertThat(text.substring(declared.name().start(), declared.name().end()))
          .isEqualTo(declared.name().text());
      assertThat(declared.source()).contains(declared.name().text());
      assertThat(
              List.of(
                  declared.doc(),
                  declared.signature(),
                  declared.typeParameters(),
                  file.namedAt(declared.name().start())))
          .doesNotContainNull();
    }
  }
}
