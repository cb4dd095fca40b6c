package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, "~" is CR LF. */
class LspHeadersTest {
  @ParameterizedTest
  @CsvSource({
    "Content-Length: 12~~, 12",
    "content-length:0~~, 0",
    "Content-Type: a; charset=utf-8~Content-Length: 1000 ~~, 1000",
    "Content-Length: 12~, -1",
  })
  void readsTheLength(String text, int length) throws IOException {
    assertThat(read(text)).isEqualTo(length);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Type: a~~, no Content-Length",
    "hello~, Name: value",
    "Content-Length:~, not a number",
    "Content-Length: -1~, not a number",
    "Content-Length: 1x~, not a number",
    "Content-Length: 1001~, larger than the limit",
    "Content-Length: 18446744073709551617~, larger than the limit",
  })
  void refuses(String text, String reason) {
    assertThatIOException().isThrownBy(() -> read(text)).withMessageContaining(reason);
  }

  @Test
  void refusesEndlessHeaders() {
    assertThatIOException()
        .isThrownBy(() -> read("A: b~".repeat(2000)))
        .withMessageContaining("8 KB");
  }

  @Test
  void writesTheLengthInBytes() {
    assertThat(LspHeaders.of("é".getBytes(UTF_8)))
        .asString(UTF_8)
        .isEqualTo("Content-Length: 2\r\n\r\n");
  }

  private static int read(String text) throws IOException {
    LspHeaders headers = new LspHeaders(1000);
    for (byte next : text.replace("~", "\r\n").getBytes(UTF_8)) {
      if (headers.accept(next)) {
        return headers.bodyLength();
      }
    }
    return -1;
  }
}
