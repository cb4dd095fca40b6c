package dev.goplex.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LinesTest {
  @Test
  void positionsAgreeWithCountingFeeds() {
    Random random = new Random(1);
    for (int round = 0; round < 50; round++) {
      String text =
          random
              .ints(random.nextInt(400), 0, 3)
              .mapToObj(i -> "a\né".substring(i, i + 1))
              .collect(joining());
      Lines lines = new Lines(text);
      for (int offset = 0; offset <= text.length(); offset++) {
        String before = text.substring(0, offset);
        JsonNode position = lines.position(offset);

        assertThat(position.path("line").asLong())
            .isEqualTo(before.chars().filter(c -> c == '\n').count());
        assertThat(position.path("character").asInt())
            .isEqualTo(offset - before.lastIndexOf('\n') - 1);
        assertThat(lines.offset(position)).isEqualTo(offset);
      }
    }
  }
}
