package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.goplex.wire.Limits;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class StdioTest {
  @Test
  void bodiesAreReadWhereverTheInputIsCut() throws IOException {
    String large = "é".repeat(10_000);
    byte[] input =
        (framed("{}") + "Content-Type: x\r\n" + framed(large) + framed("")).getBytes(UTF_8);
    for (int piece : List.of(1, 7, 8192, input.length)) {
      Stdio stdio =
          reading(
              new FilterInputStream(new ByteArrayInputStream(input)) {
                @Override
                public int read(byte[] into, int offset, int length) throws IOException {
                  return super.read(into, offset, Math.min(length, piece));
                }
              });

      assertThat(stdio.readBody()).asString(UTF_8).isEqualTo("{}");
      assertThat(stdio.readBody()).asString(UTF_8).isEqualTo(large);
      assertThat(stdio.readBody()).isEmpty();
      assertThat(stdio.readBody()).isNull();
    }
  }

  @Test
  void messageThatIsCutShortIsTheEnd() throws IOException {
    assertThat(reading("Content-Length: 3\r\n\r\n{}").readBody()).isNull();
    assertThat(reading("Content-Len").readBody()).isNull();
  }

  @Test
  void oversizedBodyIsRefusedBeforeItComesAndThenSkipped() throws IOException {
    String huge = " ".repeat(Limits.MESSAGE_BYTES + 1);
    assertThatThrownBy(reading("Content-Length: " + huge.length() + "\r\n\r\n")::readBody)
        .isInstanceOf(Stdio.TooLarge.class);

    Stdio stdio = reading(framed(huge) + framed("{}"));
    assertThatThrownBy(stdio::readBody).isInstanceOf(Stdio.TooLarge.class);
    assertThat(stdio.readBody()).asString(UTF_8).isEqualTo("{}");
  }

  @Test
  void brokenHeadersCannotBeSkipped() {
    for (String headers : List.of("hello\r\n", "\r\n", "Content-Length: 99999999999\r\n")) {
      assertThatThrownBy(reading(headers)::readBody).isExactlyInstanceOf(IOException.class);
    }
  }

  @Test
  void lastLineNeedsNoEnd() throws IOException {
    String large = "x".repeat(20_000);
    Stdio stdio = reading(large + "\n\nlast");

    assertThat(stdio.readLine()).asString(UTF_8).isEqualTo(large);
    assertThat(stdio.readLine()).isEmpty();
    assertThat(stdio.readLine()).asString(UTF_8).isEqualTo("last");
    assertThat(stdio.readLine()).isNull();
  }

  private static String framed(String body) {
    return "Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body;
  }

  private static Stdio reading(String input) {
    return reading(new ByteArrayInputStream(input.getBytes(UTF_8)));
  }

  private static Stdio reading(InputStream input) {
    return new Stdio(input, OutputStream.nullOutputStream());
  }
}
