package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolArgumentsTest {
  private static final String SCHEMA =
      """
      {"required": ["query"], "properties": {
        "query": {"type": "string"}, "line": {"type": "integer"}, "apply": {"type": "boolean"},
        "files": {"type": ["null", "array"], "items": {"type": "string"}},
        "lines": {"type": "array", "items": {"type": "integer"}}}}
      """;

  private static String parse(String words) throws IOException {
    Object schema = PlainJson.parse(SCHEMA.getBytes(UTF_8));
    return new String(
        PlainJson.bytes(ToolArguments.parse(schema, List.of(words.split(" ", -1)))), UTF_8);
  }

  @Test
  void schemaDecidesTheType() throws IOException {
    assertThat(parse("query=404 line=404 apply=true"))
        .isEqualTo("{\"query\":\"404\",\"line\":404,\"apply\":true}");
    assertThat(parse("query=[a=b,c]")).isEqualTo("{\"query\":\"[a=b,c]\"}");
  }

  @Test
  void listsComeByRepetitionCommasOrJson() throws IOException {
    assertThat(parse("query= files=a files=b,c files=[\"d,e\"] files= lines=1,2"))
        .isEqualTo("{\"query\":\"\",\"files\":[\"a\",\"b\",\"c\",\"d,e\"],\"lines\":[1,2]}");
  }

  @ParameterizedTest
  @CsvSource({
    "query, is not name=value",
    "qery=x, the tool takes query",
    "line=1, query=... is missing",
    "query=a query=b, given twice",
    "line=1.5, line must be a JSON integer",
    "apply=yes, apply must be a JSON boolean",
    "files=[a, files must be a JSON array"
  })
  void misfitIsNamed(String words, String complaint) {
    assertThatThrownBy(() -> parse(words))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(complaint);
  }
}
