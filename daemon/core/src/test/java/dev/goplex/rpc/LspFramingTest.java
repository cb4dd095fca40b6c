package dev.goplex.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LspFramingTest {
  @Test
  void bodiesSurviveAnySplitOfTheStream() {
    List<String> bodies = List.of("{}", "", "é😀", "Content-Length: 1\r\n\r\n", "x".repeat(1000));
    StringBuilder stream = new StringBuilder();
    bodies.forEach(
        body ->
            stream.append("Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body));
    byte[] bytes = stream.toString().getBytes(UTF_8);
    Random random = new Random(1);
    for (int longest = 1; longest < 200; longest++) {
      EmbeddedChannel channel = new EmbeddedChannel(new LspFraming(1000));
      for (int at = 0; at < bytes.length; ) {
        int length = Math.min(1 + random.nextInt(longest), bytes.length - at);
        channel.writeInbound(Unpooled.copiedBuffer(bytes, at, length));
        at += length;
      }

      assertThat(channel.inboundMessages())
          .map(body -> new String((byte[]) body, UTF_8))
          .isEqualTo(bodies);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 1001, 1, larger than the limit",
    "nonsense, 1, Name: value",
    "a, 9000, 8 KB"
  })
  void nothingIsReadAfterBadHeaders(String header, int times, String reason) {
    EmbeddedChannel channel = new EmbeddedChannel(new LspFraming(1000));

    assertThatIOException()
        .isThrownBy(
            () ->
                channel.writeInbound(
                    Unpooled.copiedBuffer(header.repeat(times) + "\r\n\r\n", UTF_8)))
        .withMessageContaining(reason);
    assertThat(channel.writeInbound(Unpooled.copiedBuffer("Content-Length: 2\r\n\r\n{}", UTF_8)))
        .isFalse();
  }
}
