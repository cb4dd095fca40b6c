package dev.goplex.watch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, "~" is a line break. */
class GoHeaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          package a                                               | a      | []
          \uFEFF/* package x */ // package y~package π_test        | π_test | []
          package a; import "b"; import c `d`                     | a      | [b, d]
          package a~import (~. "b" // "x"~_ "c" /* ) */~"d//e")   | a      | [b, c, d//e]
          package a~import ()~import "b"~var s = "x"~import "y"   | a      | [b]
          package a~import (~"b"                                  | a      | [b]
          import "b"                                              | ''     | []
          /* package a                                            | ''     | []
          """)
  void readsPackageAndImports(String source, String name, String imports) {
    assertThat(parse(source).packageName()).isEqualTo(name);
    assertThat(parse(source).imports()).hasToString(imports);
  }

  @Test
  void readsEmbedPatternsOnlyWithTheImport() {
    String body = "~//go:embed a/* \"b c\" `d`\r~var (~\t//go:embed all:e~// go:embed x~)";

    assertThat(parse("package a~import _ \"embed\"" + body).embeds())
        .containsExactly("a/*", "b c", "d", "all:e");
    assertThat(parse("package a" + body).embeds()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          // Doc.~package a~import "b" | true
          package a~//go:build linux   | true
          //go:build linux~~package a  | false
          // +build linux~~package a   | false
          package a~import "C"         | false
          package b                    | false
          """)
  void nameConstraintsAndCgoPlaceAFile(String source, boolean alike) {
    assertThat(parse(source).hasSamePackageAndBuilds(parse("package a"))).isEqualTo(alike);
  }

  @Test
  void halfWrittenFileYieldsTheImportsSoFar() {
    String source = "// c~package a~import (~x \"b\" /* c */~`d`~)~import \"e\"~";
    for (int length = 0; length <= source.length(); length++) {
      String part = source.substring(0, length);

      assertThat(parse(part).imports().contains("d")).as(part).isEqualTo(part.contains("`d`"));
    }
  }

  private static GoHeader parse(String source) {
    return GoHeader.parse(source.replace('~', '\n'));
  }
}
