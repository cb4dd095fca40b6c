package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameUseTest {
  private static final Set<String> NAMES = Set.of("Context");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          func f(c context.Context) {}                      | false | false
          func f(c Context) {}                              | true  | true
          var _ = r.Context()                               | false | true
          var _ = r.context.Context                         | false | true
          func f(context T) { _ = context.Context }         | false | true
          func f(context ...T) { _ = context.Context }      | false | true
          type T struct { context.Context }                 | false | true
          type T struct { n int; *context.Context `tag` }   | false | true
          type T struct { c context.Context }               | false | false
          var _ = T{Context: nil}                           | true  | true
          var _ = "Context" // Context                      | false | false
          """)
  void aNameAfterAnImportIsThatPackages(String code, boolean bare, boolean possiblyAMember) {
    NameUse use = new NameUse(new GoFile("package p\nimport \"context\"\n" + code + "\n"));

    assertThat(use.isBare(NAMES)).isEqualTo(bare);
    assertThat(use.isUsedApartFrom(NAMES, (one, name) -> true)).isEqualTo(possiblyAMember);
  }

  @Test
  void aQualifierIsOneWordBeforeADot() {
    NameUse use =
        new NameUse(new GoFile("package p\nvar _, _ = lib.\n\tContext, x.other.Context\n"));

    assertThat(Stream.of("lib", "x", "other").filter(name -> use.isQualified(NAMES, name)))
        .containsExactly("lib");
  }
}
