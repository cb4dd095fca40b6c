package dev.goplex.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContentChangesTest {
  private final Random random = new Random(1);

  @Test
  void theChangeBetweenTwoTextsTurnsOneIntoTheOther() {
    for (int round = 0; round < 5000; round++) {
      String head = text();
      String tail = text();
      String before = head + text() + tail;
      String after = head + text() + tail;

      JsonNode sent =
          Json.parse(Json.bytes(Json.array(List.of(ContentChanges.between(before, after)))));

      assertThat(ContentChanges.apply(before, sent)).as("%s on %s", sent, before).isEqualTo(after);
    }
  }

  @Test
  void anOffsetSurvivesBeingAPosition() {
    for (int round = 0; round < 2000; round++) {
      String head = text();
      String text = head + text();

      assertThat(Positions.offset(text, Positions.position(text, head.length())))
          .isEqualTo(head.length());
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 2, 1", "0, 99, 3", "1, 0, 5", "1, 99, 6", "2, 0, 6"})
  void aPositionNeverSplitsACharacterOrPassesItsLine(int line, int character, int offset) {
    assertThat(Positions.offset("a🙂\r\nb", Json.object("line", line, "character", character)))
        .isEqualTo(offset);
  }

  @Test
  void aLineBeyondTheTextIsRefused() {
    assertThatThrownBy(() -> Positions.offset("a\n", Json.object("line", 5, "character", 0)))
        .hasMessageContaining("outside the document");
  }

  private String text() {
    List<String> parts = List.of("a", "b", "\n", "\r\n", "\r", "ü", "🙂", "🙃", "𝙂");
    return random.ints(random.nextInt(5), 0, parts.size()).mapToObj(parts::get).collect(joining());
  }
}
