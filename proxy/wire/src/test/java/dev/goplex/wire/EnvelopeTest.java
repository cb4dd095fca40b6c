package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvelopeTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"id":1,"method":"a"}                     | 1    | a
          { "method" : "a\\/b" , "id" : "1" }       | "1"  | a/b
          {"\\u0069d":1.50,"result":{"method":"a"}} | 1.50 | ''
          {"params":{"id":2},"method":"a"}          |      | a
          {"id":null,"method":7}                    | null | ''
          """)
  void idKeepsItsText(String message, String id, String method) throws IOException {
    Envelope envelope = new Envelope(message.getBytes(UTF_8));

    assertThat(envelope.member("id")).isEqualTo(id == null ? null : id.getBytes(UTF_8));
    assertThat(envelope.method()).isEqualTo(method);
  }

  @Test
  void findsMembersAmongAnyValuesAndRefusesEveryTruncation() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 1000; round++) {
      Map<String, Object> message = new LinkedHashMap<>();
      List.of("other", "params", "id")
          .forEach(name -> message.put(name, RandomJson.value(random, 3)));
      byte[] bytes = PlainJson.bytes(message);
      byte[] cut = Arrays.copyOf(bytes, random.nextInt(bytes.length));
      Envelope envelope = new Envelope(bytes);

      assertThat(envelope.member("params")).isEqualTo(PlainJson.bytes(message.get("params")));
      assertThat(envelope.member("id")).isEqualTo(PlainJson.bytes(message.get("id")));
      assertThatIOException().isThrownBy(() -> new Envelope(cut));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "1", "{\"id\":}", "{\"id\":one}", "{} {}"})
  void refusesAllButOneObject(String text) {
    assertThatIOException().isThrownBy(() -> new Envelope(text.getBytes(UTF_8)));
  }
}
