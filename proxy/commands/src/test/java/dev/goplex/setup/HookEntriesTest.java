package dev.goplex.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HookEntriesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "WINDOWS | CODEX | C:/Jo's bin/ | & 'C:/Jo''s bin/goplex' hook codex",
        "WINDOWS | CODEX | C:/bin/ | C:/bin/goplex hook codex",
        "WINDOWS | CLAUDE | C:/Jo's bin/ | 'C:/Jo'\\''s bin/goplex' hook claude",
        "MAC | CODEX | /my bin/ | '/my bin/goplex' hook codex"
      })
  void theCommandSuitsTheShellThatRunsIt(
      Platform platform, Client client, String bin, String command) throws IOException {
    HookEntries entries = new HookEntries(client, bin, platform);

    ConfigText config = entries.setUp(json("{}"));

    assertThat(config.at(List.of("hooks")).findValuesAsText("command")).containsOnly(command);
    assertThat(entries.setUp(config).text()).isEqualTo(config.text());
    assertThat(entries.isIn(entries.remove(config, json("{}")))).isFalse();
  }

  @Test
  void cursorsOlderEntryComesToFollowGoApply() throws IOException {
    String older =
        """
        {"version": 1, "hooks": {"postToolUse": [
          {"matcher": "Write|Delete|Shell", "command": "/b/goplex hook cursor", "timeout": 30}]}}""";

    ConfigText config = new HookEntries(Client.CURSOR, "/b/", Platform.MAC).setUp(json(older));

    List<String> matchers = config.at(List.of("hooks", "postToolUse")).findValuesAsText("matcher");
    assertThat(matchers).hasSize(1);
    assertThat(List.of("Write", "Shell", "MCP:go_apply", "MCP:go_find", "Read"))
        .filteredOn(Pattern.compile(matchers.get(0)).asPredicate())
        .containsExactly("Write", "Shell", "MCP:go_apply");
  }

  private static ConfigText json(String text) throws IOException {
    return ConfigText.parse(new JsonSyntax(), text.getBytes(UTF_8));
  }
}
