package dev.goplex.setup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.platform.Platform;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.Executables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An agent client, and where it keeps its MCP servers. */
public enum Client {
  CLAUDE("Claude Code", "mcpServers", ".mcp.json", "claude"),
  CURSOR("Cursor", "mcpServers", ".cursor/mcp.json", "cursor", "cursor-agent"),
  CODEX("Codex", "mcp_servers", ".codex/config.toml", "codex"),
  VSCODE("VS Code", "servers", ".vscode/mcp.json", "code"),
  GEMINI("Gemini CLI", "mcpServers", ".gemini/settings.json", "gemini"),
  ZED("Zed", "context_servers", ".zed/settings.json", "zed", "zeditor"),
  OPENCODE("OpenCode", "mcp", "opencode.json", "opencode");

  private final String title;
  private final String key;
  private final String projectFile;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> programs;

  Client(String title, String key, String projectFile, String... programs) {
    this.title = title;
    this.key = key;
    this.projectFile = projectFile;
    this.programs = List.of(programs);
  }

  public String title() {
    return title;
  }

  /** Its name on the command line. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the user has its program, its file or its folder. */
  public boolean isInstalled(Map<String, String> environment) {
    Path file = userFile(environment);
    Path home = home(environment, Platform.current());
    Path folder = home.equals(file.getParent()) ? home.resolve("." + word()) : file.getParent();
    return Files.exists(file)
        || Files.isDirectory(requireNonNull(folder))
        || Executables.folders(environment.get("PATH")).stream()
            .anyMatch(bin -> programs.stream().anyMatch(name -> Executables.hasCommand(bin, name)));
  }

  Path userFile(Map<String, String> environment) {
    return userFile(environment, Platform.current());
  }

  Path userFile(Map<String, String> environment, Platform platform) {
    Path home = home(environment, platform);
    Path config = folder(environment, "XDG_CONFIG_HOME", home.resolve(".config"));
    Path roaming = folder(environment, "APPDATA", home.resolve("AppData/Roaming"));
    return switch (this) {
      case CLAUDE -> folder(environment, "CLAUDE_CONFIG_DIR", home).resolve(".claude.json");
      case CODEX ->
          folder(environment, "CODEX_HOME", home.resolve(".codex")).resolve("config.toml");
      case CURSOR -> home.resolve(projectFile);
      case GEMINI -> folder(environment, "GEMINI_CLI_HOME", home).resolve(projectFile);
      case VSCODE ->
          switch (platform) {
            case WINDOWS -> roaming.resolve("Code/User/mcp.json");
            case MAC -> home.resolve("Library/Application Support/Code/User/mcp.json");
            case LINUX, GENERIC -> config.resolve("Code/User/mcp.json");
          };
      case ZED ->
          switch (platform) {
            case WINDOWS -> roaming.resolve("Zed/settings.json");
            case MAC -> home.resolve(".config/zed/settings.json");
            case LINUX, GENERIC -> config.resolve("zed/settings.json");
          };
      case OPENCODE -> projectFile(config.resolve("opencode"));
    };
  }

  Path projectFile(Path project) {
    Path commented = project.resolve(projectFile + "c");
    return this == OPENCODE && Files.exists(commented) ? commented : project.resolve(projectFile);
  }

  /** The folder of the user's other files. */
  Path userFolder(Map<String, String> environment) {
    return this == CLAUDE
        ? folder(
            environment,
            "CLAUDE_CONFIG_DIR",
            home(environment, Platform.current()).resolve(".claude"))
        : requireNonNull(userFile(environment).getParent());
  }

  Path projectFolder(Path project) {
    return this == CLAUDE
        ? project.resolve(".claude")
        : requireNonNull(projectFile(project).getParent());
  }

  /**
   * For each part that this client supports, the file that holds it. {@code servers} is the file of
   * the client's MCP servers, and {@code folder} holds its other files.
   */
  Map<Part, Path> files(Path servers, Path folder) {
    Path settings = folder.resolve("settings.json");
    return new EnumMap<>(
        switch (this) {
          // Only a plugin can name a language server, and Claude Code loads a plugin under skills
          // without its being enabled.
          case CLAUDE ->
              Map.of(
                  Part.TOOLS,
                  servers,
                  Part.HOOK,
                  settings,
                  Part.ALLOW,
                  settings,
                  Part.LSP,
                  folder.resolve("skills/goplex-lsp/.claude-plugin/plugin.json"));
          case CURSOR, CODEX ->
              Map.of(Part.TOOLS, servers, Part.HOOK, folder.resolve("hooks.json"));
          case GEMINI -> Map.of(Part.TOOLS, servers, Part.HOOK, servers);
          case VSCODE -> Map.of(Part.TOOLS, servers, Part.LSP, settings);
          case ZED, OPENCODE -> Map.of(Part.TOOLS, servers, Part.LSP, servers);
        });
  }

  Syntax syntax() {
    return this == CODEX ? new TomlSyntax() : new JsonSyntax();
  }

  /** The tables of servers in a file. A new entry goes into the first. */
  List<List<String>> tables(ConfigText config) {
    List<List<String>> tables = new ArrayList<>();
    JsonNode nested = config.at(List.of(key, "servers"));
    // OpenCode 2 nests its servers; in OpenCode 1, "servers" would be the name of one.
    if (this == OPENCODE && nested.isObject() && !nested.path("type").isTextual()) {
      tables.add(List.of(key, "servers"));
    }
    tables.add(List.of(key));
    if (this == CLAUDE) {
      // "claude mcp add" writes here by default, and these entries hide the user's.
      config
          .at(List.of("projects"))
          .propertyStream()
          .forEach(project -> tables.add(List.of("projects", project.getKey(), key)));
    }
    return tables;
  }

  /** On Windows the clients take no notice of HOME, which Git's shell sets. */
  private static Path home(Map<String, String> environment, Platform platform) {
    Path own = StateFolder.home(environment);
    return platform == Platform.WINDOWS ? folder(environment, "USERPROFILE", own) : own;
  }

  private static Path folder(Map<String, String> environment, String variable, Path usual) {
    Path given = Path.of(environment.getOrDefault(variable, ""));
    return given.isAbsolute() ? given : usual;
  }
}
