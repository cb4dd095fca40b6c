package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.rpc.Json;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverlayCopiesTest {
  @ParameterizedTest
  @CsvSource({
    "/, /src/my shop/a.go, /state/run7/0-a.go, ../../state/run7/0-a.go",
    "/, /src/a\"b/a.go, /state/run7/0-a.go, /state/run7/0-a.go",
    "\\, C:\\new\\a.go, C:\\state\\run7\\0-a.go, ..\\..\\new state\\run7\\0-a.go",
    "\\, C:\\new\\a.go, D:\\n\\run7\\0-a.go, D:\\n\\run7\\0-a.go"
  })
  void aCopyGetsItsFilesName(char separator, String file, String copy, String named) {
    OverlayCopies copies = new OverlayCopies("run7", separator, Map.of(file, copy));
    String output = "# ex.test/m\n%1$s:3:6: missing function body\n%1$s:5:1: and more\n";

    String json =
        copies.withTrueNamesInJson(Json.object("Err", output.formatted(named)).toString());

    assertThat(copies.withTrueNames(output.formatted(named))).isEqualTo(output.formatted(file));
    assertThat(Json.parse(json.getBytes(StandardCharsets.UTF_8)).path("Err").asText())
        .isEqualTo(output.formatted(file));
  }
}
