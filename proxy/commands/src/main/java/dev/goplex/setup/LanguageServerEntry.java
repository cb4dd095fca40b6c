package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.List;

/**
 * The setting that makes {@code goplex-lsp} a client's Go language server.
 *
 * @param bin what goes before the name of a goplex command
 */
record LanguageServerEntry(Client client, String bin) implements Section {
  static final String PROGRAM = "goplex-lsp";

  @Override
  public boolean isIn(ConfigText config) {
    JsonNode value = config.at(path());
    return CommandPaths.nameIn((value.isArray() ? value.path(0) : value).asText()).equals(PROGRAM);
  }

  @Override
  public ConfigText setUp(ConfigText original) throws IOException {
    ConfigText config = original;
    // The Go extension adds ".exe" on Windows by itself.
    TextNode program =
        TextNode.valueOf(client == Client.VSCODE ? bin + PROGRAM : CommandPaths.of(bin, PROGRAM));
    if (client == Client.CLAUDE) {
      return config
          .put(List.of("name"), TextNode.valueOf(PROGRAM))
          .put(
              List.of("description"),
              TextNode.valueOf("Go's language server, shared through goplex"))
          .put(path(), program)
          .put(List.of("lspServers", "go", "extensionToLanguage", ".go"), TextNode.valueOf("go"));
    }
    if (client != Client.OPENCODE) {
      return config.put(path(), program);
    }
    JsonNode servers = config.at(List.of("lsp"));
    if (servers.equals(BooleanNode.FALSE) || servers.at("/gopls/disabled").asBoolean()) {
      return config;
    }
    if (servers.isBoolean()) {
      config = config.put(List.of("lsp"), JsonNodeFactory.instance.objectNode());
    }
    ArrayNode line =
        isIn(config) && config.at(path()) instanceof ArrayNode old
            ? old.deepCopy()
            : JsonNodeFactory.instance.arrayNode().add(program);
    line.set(0, program);
    return config.put(path(), line);
  }

  @Override
  public ConfigText remove(ConfigText config, ConfigText earlier) throws IOException {
    if (!isIn(config)) {
      return config;
    }
    if (!earlier.at(path()).isMissingNode() && !isIn(earlier)) {
      return config.put(path(), earlier.at(path()));
    }
    // Claude Code and OpenCode accept no server without a command, so the whole entry is removed.
    List<String> whole =
        client == Client.CLAUDE || client == Client.OPENCODE ? path().subList(0, 2) : path();
    return config.remove(whole).withoutEmpty(whole, earlier);
  }

  private List<String> path() {
    return switch (client) {
      case CLAUDE -> List.of("lspServers", "go", "command");
      case VSCODE -> List.of("go.alternateTools", "gopls");
      case ZED -> List.of("lsp", "gopls", "binary", "path");
      default -> List.of("lsp", "gopls", "command");
    };
  }
}
