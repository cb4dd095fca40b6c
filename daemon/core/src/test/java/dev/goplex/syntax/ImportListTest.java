package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportListTest {
  /** A {@code ~} stands for a line feed, and a {@code >} for a tab. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                                 | io          | io.    | ~import "io"~
      ~import "io"~                      | io          | io.    | ~import "io"~
      ~import x "io"~                    | io          | x.     | ~import x "io"~
      ~import . "io"~                    | io          | ''     | ~import . "io"~
      ~import "os" // why~               | io          | io.    | ~import (~>"io"~>"os" // why~)~
      ~import (~>"fmt"~>"os"~)~          | io          | io.    | ~import (~>"fmt"~>"io"~>"os"~)~
      ~import (~>"fmt"~)~                | ex.test/y/v2 | y.    | ~import (~>"fmt"~~>"ex.test/y/v2"~)~
      ~import (~>"ex.test/y"~)~          | io          | io.    | ~import (~>"io"~~>"ex.test/y"~)~
      ~import "crypto/rand"~             | math/rand   | rand2. | ~import (~>"crypto/rand"~>rand2 "math/rand"~)~
      ~var io int~                       | io          | io2.   | ~import io2 "io"~~var io int~
      ~// int x;~import "C"~             | io          | io.    | ~import "io"~~// int x;~import "C"~
      """)
  void importsWhatNewCodeNames(String before, String path, String qualifier, String after) {
    GoFile file = new GoFile(text(before));
    ImportList imports = new ImportList(file, ImportList::guessName);

    assertThat(imports.qualifier(path)).isEqualTo(qualifier);
    assertThat(imports.insert(file.text.length(), "// new")).isEqualTo(text(after) + "// new");
  }

  @ParameterizedTest
  @CsvSource({
    "net/http, http",
    "ex.test/go-yaml, yaml",
    "ex.test/yaml.v3, yaml",
    "math/rand/v2, rand"
  })
  void guessesAPackagesName(String path, String name) {
    assertThat(ImportList.guessName(path)).isEqualTo(name);
  }

  private static String text(String rest) {
    return "package p\n" + rest.replace('~', '\n').replace('>', '\t');
  }
}
