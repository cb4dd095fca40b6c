package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainJsonTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          { "a" : [ 1 , -2.5 , true , null ] , "b" : { } } | {"a":[1,-2.5,true,null],"b":{}}
          "\\u00e9\\/\\n\\"\\ud83d\\ude00"                  | "é/\\u000a\\"😀"
          9007199254740993                                 | 9007199254740993
          1e-300                                           | 1.0E-300
          """)
  void readsAndWrites(String text, String written) throws IOException {
    assertThat(PlainJson.bytes(parse(text))).asString(UTF_8).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "[1,]",
        "[,1]",
        "[1 2]",
        "{\"a\"}",
        "{a:1}",
        "{\"a\":1,}",
        "\"open",
        "\"\\",
        "\"\\x\"",
        "\"\\u12\"",
        "\"\\u+123\"",
        "nul",
        "NaN",
        "1e999",
        "+1",
        "1.",
        "\u0663",
        "1 1",
        "{}}"
      })
  void refuses(String text) {
    assertThatIOException()
        .isThrownBy(() -> parse(text))
        .withMessageStartingWith("invalid JSON at byte");
  }

  @Test
  void refusesDeepNesting() {
    assertThatIOException()
        .isThrownBy(() -> parse("[".repeat(100_000)))
        .withMessageContaining("limit of 200");
  }

  @Test
  void anyValueSurvivesARoundTripOnOneLine() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      Object value = RandomJson.value(random, 4);
      byte[] bytes = PlainJson.bytes(value);

      assertThat(bytes).doesNotContain('\n', '\r');
      assertThat(PlainJson.parse(bytes)).isEqualTo(value);
    }
  }

  private static Object parse(String text) throws IOException {
    return PlainJson.parse(text.getBytes(UTF_8));
  }
}
