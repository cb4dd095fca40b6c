package dev.goplex.setup;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The plugins that are switched on in Claude Code, for a user and a project. */
public record ClaudePlugins(List<String> enabled) {
  /** The name of the server of goplex's plugin, in a permission rule. */
  public static final String SERVER = "plugin_goplex_gopls";

  /** A file that cannot be read names none; its fault is reported where it is edited. */
  public static ClaudePlugins of(Path project, Map<String, String> environment) {
    Map<String, Boolean> states = new TreeMap<>();
    for (Path file :
        List.of(
            Client.CLAUDE.userFolder(environment).resolve("settings.json"),
            project.resolve(".claude/settings.json"),
            project.resolve(".claude/settings.local.json"))) {
      try {
        JsonSyntax syntax = new JsonSyntax();
        byte[] bytes = UserFiles.read(file, syntax.maxBytes());
        if (bytes != null) {
          ConfigText.parse(syntax, bytes)
              .at(List.of("enabledPlugins"))
              .forEachEntry((name, on) -> states.put(name, on.asBoolean()));
        }
      } catch (IOException unreadable) {
        // The file enables no plugin.
      }
    }
    states.values().removeIf(on -> !on);
    return new ClaudePlugins(List.copyOf(states.keySet()));
  }

  public boolean hasGoplex() {
    return enabled.stream().anyMatch(name -> name.startsWith("goplex@"));
  }

  /**
   * The enabled plugins that run a gopls of their own. Claude Code gives Go files to whichever
   * plugin it loads first.
   */
  public List<String> rivals() {
    return enabled.stream()
        .filter(name -> name.matches("[^@]*(gopls|go-lsp|golang-lsp)[^@]*@.*"))
        .toList();
  }
}
