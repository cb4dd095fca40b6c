package dev.goplex.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.platform.Platform;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientTest {
  @ParameterizedTest
  @CsvSource({
    "WINDOWS, CLAUDE, /profile/.claude.json",
    "WINDOWS, CURSOR, /profile/.cursor/mcp.json",
    "WINDOWS, CODEX, /profile/.codex/config.toml",
    "WINDOWS, GEMINI, /profile/.gemini/settings.json",
    "WINDOWS, VSCODE, /roaming/Code/User/mcp.json",
    "WINDOWS, ZED, /roaming/Zed/settings.json",
    "WINDOWS, OPENCODE, /xdg/opencode/opencode.json",
    "MAC, CLAUDE, /me/.claude.json",
    "MAC, VSCODE, /me/Library/Application Support/Code/User/mcp.json",
    "MAC, ZED, /me/.config/zed/settings.json",
    "LINUX, ZED, /xdg/zed/settings.json"
  })
  void eachSystemHasItsPlaces(Platform platform, Client client, Path file) {
    Map<String, String> environment =
        Map.of(
            "HOME",
            "/me",
            "USERPROFILE",
            "/profile",
            "APPDATA",
            "/roaming",
            "XDG_CONFIG_HOME",
            "/xdg");

    assertThat(client.userFile(environment, platform)).isEqualTo(file);
  }
}
