package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultHintsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      got := New(); if got != 3 {}                    | () any        | () int
      if got := New(); got == 1.5 {}                  | () any        | () float64
      got, err := New(); if got != "a" {}             | () (any, any) | () (string, error)
      _, ok := New()                                  | () (any, any) | () (any, bool)
      want := "a"; got := New(); if got != want {}    | () any        | () string
      got := New(); if got != 3*time.Second {}        | () any        | () any
      got := New(); if other.got != 3 {}              | () any        | () any
      got := New(); if got != 3 {}                    | () uint8      | () uint8
      use(New())                                      | () any        | () any
      """)
  void resultsFollowTheirUse(String body, String fromGopls, String refined) {
    GoFile caller = new GoFile("package p\nfunc Test() {\n" + body + "\n}\n");

    assertThat(ResultHints.refine(fromGopls, caller, caller.text.indexOf("New")))
        .isEqualTo(refined);
  }
}
