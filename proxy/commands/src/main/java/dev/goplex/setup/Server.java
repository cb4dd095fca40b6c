package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A stdio server in a client's file.
 *
 * @param path where its entry is
 * @param commandPath where its program is, or its whole command line
 * @param words its command line
 */
public record Server(List<String> path, List<String> commandPath, List<String> words) {
  static final String PROXY = "gopls-mcp-proxy";

  static final String STANDBY = "--standby";

  static List<Server> in(ConfigText config, Client client) {
    List<Server> servers = new ArrayList<>();
    for (List<String> table : client.tables(config)) {
      for (Map.Entry<String, JsonNode> entry : config.at(table).properties()) {
        List<String> path = ConfigText.below(table, entry.getKey());
        // Older versions of Zed nest the program, its arguments and its variables.
        boolean nested = entry.getValue().path("command").isObject();
        List<String> commandPath =
            nested ? ConfigText.below(path, "command", "path") : ConfigText.below(path, "command");
        JsonNode command = config.at(commandPath);
        Stream<JsonNode> words =
            command.isTextual()
                ? Stream.concat(
                    Stream.of(command), config.at(beside(commandPath, "args")).valueStream())
                : command.valueStream();
        servers.add(new Server(path, commandPath, words.map(JsonNode::asText).toList()));
      }
    }
    return servers.stream().filter(server -> !server.words.isEmpty()).toList();
  }

  public String name() {
    return path.get(path.size() - 1);
  }

  public boolean isGoplex() {
    return program().equals(PROXY) || (program().equals("goplex") && words.indexOf("mcp") == 1);
  }

  /** Whether it is a goplex that clients show as failed outside Go. */
  public boolean exitsOutsideGo() {
    return isGoplex()
        && words.stream().noneMatch(word -> word.matches("--?(standby|anywhere|remote|dir)(=.*)?"));
  }

  /** Whether it is {@code gopls mcp} on stdio, also through {@code go run} or {@code go tool}. */
  public boolean isPlainGopls() {
    boolean throughGo =
        program().equals("go")
            && words.stream().anyMatch(word -> word.matches("(golang\\.org/x/tools/)?gopls(@.*)?"));
    return (program().equals("gopls") || throughGo)
        && words.contains("mcp")
        && words.stream().noneMatch(word -> word.matches("--?listen(=.*)?"));
  }

  /** The file name of its program. */
  String program() {
    return CommandPaths.nameIn(words.get(0));
  }

  /** The path of a setting such as {@code args}. */
  List<String> setting(String name) {
    return beside(commandPath, name);
  }

  private static List<String> beside(List<String> path, String name) {
    return ConfigText.below(path.subList(0, path.size() - 1), name);
  }
}
