package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TerminalTest {
  private static final String HOSTILE = "é\033[2J\n" + (char) 0x9b + (char) 0x202e;

  @Test
  void namesCannotDriveTheTerminalOrForgeALine() {
    Object client = PlainJson.of("name", HOSTILE, "protocol", "mcp");
    Object report = PlainJson.of("root", "/p\033", "reason", "\033", "clients", List.of(client));
    ProjectStatus project = new ProjectStatus(report, Colours.NONE);

    assertThat(String.join("", project.details(1)) + project.summary())
        .contains("é\\u001b[2J\\u000a\\u009b\\u202e (mcp")
        .doesNotContain("\033", "\n");
  }

  @Test
  void escapedJsonMeansTheSame() throws IOException {
    String json = Terminal.line(new String(PlainJson.bytes(HOSTILE), UTF_8));

    assertThat(PlainJson.parse(json.getBytes(UTF_8))).isEqualTo(HOSTILE);
  }

  @Test
  void linesKeepTheirLayout() {
    assertThat(Terminal.lines("a\tb\r\nc\rd\n")).isEqualTo("a\tb\nc\\u000dd\n");
  }
}
