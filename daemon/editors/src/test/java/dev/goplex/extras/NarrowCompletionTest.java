package dev.goplex.extras;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.text.Positions;
import dev.goplex.text.TextEdits;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Answers that gopls v0.23 is not known to give, so they are made up here. */
class NarrowCompletionTest {
  /** In each text, the edit's range is in brackets and the cursor is a bar. */
  static Stream<Arguments> edits() {
    return Stream.of(
        Arguments.of("t.[|\n\tvalue] = 1", "Field", "t.Field\n\tvalue = 1"),
        Arguments.of("[a + va|l]", "value", "a + value"),
        Arguments.of("f([é𝒳|y, z)]", "value", "f(value, z)"),
        Arguments.of("[package |]\n", "package main", "package main\n"),
        Arguments.of("import \"x/[go-c|mp.v2]\"", "go-cmp.v3", "import \"x/go-cmp.v3\""),
        Arguments.of("f([va|l])", "value", "f(value)"));
  }

  @ParameterizedTest
  @MethodSource("edits")
  void deletesOnlyTheIdentifierOrWhatItWritesAgain(String marked, String newText, String after) {
    String text = marked.replaceAll("[\\[|\\]]", "");
    JsonNode range = Positions.range(text, marked.indexOf('['), marked.indexOf(']') - 2);
    JsonNode edit = Json.object("range", range, "newText", newText);
    JsonNode answer = Json.object("items", List.of(Json.object("textEdit", edit)));

    assertThat(NarrowCompletion.firstRange(Json.bytes(answer))).isEqualTo(range);
    NarrowCompletion.narrow(text, marked.indexOf('|') - 1, answer);

    assertThat(TextEdits.apply(text, Json.array(List.of(edit)))).isEqualTo(after);
  }
}
