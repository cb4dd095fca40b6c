package dev.goplex.setup;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Decides what one client's entry holds. It touches no file.
 *
 * @param bin what goes before the name of a goplex command: a folder with its slash, or nothing
 */
record ServerEntries(Client client, String bin) implements Section {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /**
   * Variables that Gemini CLI treats as secrets, and does not pass to servers. It drops the proxy
   * variables only if they hold a password.
   */
  private static final List<String> DROPPED_BY_GEMINI =
      List.of(
          "GOAUTH",
          "GOPLEX_AUTH",
          "GOPLEX_TOKEN",
          "GOPRIVATE",
          "GOPROXY",
          "HTTPS_PROXY",
          "SSH_AUTH_SOCK",
          "SSL_CERT_DIR",
          "SSL_CERT_FILE",
          "https_proxy");

  private static final List<String> NEW_ARGUMENTS = List.of(Server.STANDBY, "--toolset=lean");

  @Override
  public boolean isIn(ConfigText config) {
    return Server.in(config, client).stream().anyMatch(Server::isGoplex);
  }

  /** Makes every gopls entry run goplex, and adds one if the main table has none. */
  @Override
  public ConfigText setUp(ConfigText original) throws IOException {
    ConfigText config = original;
    List<String> main = client.tables(config).get(0);
    if (ours(config).stream().noneMatch(server -> server.path().size() <= main.size() + 1)) {
      config = config.put(freeName(config, main), newEntry());
    }
    for (Server server : ours(config)) {
      List<String> words =
          new ArrayList<>(server.isGoplex() ? server.words() : List.of(Server.PROXY));
      words.set(0, CommandPaths.of(bin, server.isGoplex() ? server.program() : Server.PROXY));
      if (!server.isGoplex() || server.exitsOutsideGo()) {
        words.add(Server.STANDBY);
      }
      config = withVariablesPassed(withCommandLine(config, server, words), server);
    }
    return config;
  }

  @Override
  public ConfigText remove(ConfigText config, ConfigText earlier) throws IOException {
    return remove(config, Server.in(earlier, client))
        .withoutEmpty(client.tables(config).get(0), earlier);
  }

  /**
   * Removes goplex's entries. An entry that ran plain gopls in {@code earlier} is restored to that.
   */
  ConfigText remove(ConfigText original, List<Server> earlier) throws IOException {
    ConfigText config = original;
    for (Server server : Server.in(original, client)) {
      if (server.isGoplex()) {
        Optional<Server> plain =
            earlier.stream()
                .filter(old -> old.isPlainGopls() && old.path().equals(server.path()))
                .findFirst();
        config =
            plain.isPresent()
                ? withCommandLine(config, server, plain.get().words())
                : config.remove(server.path());
      }
    }
    return config;
  }

  private List<Server> ours(ConfigText config) {
    return Server.in(config, client).stream()
        .filter(server -> server.isGoplex() || server.isPlainGopls())
        .toList();
  }

  private static List<String> freeName(ConfigText config, List<String> table) throws IOException {
    return Stream.of("gopls", "goplex")
        .map(name -> ConfigText.below(table, name))
        .filter(path -> config.at(path).isMissingNode())
        .findFirst()
        .orElseThrow(
            () -> new IOException("other servers have the names \"gopls\" and \"goplex\""));
  }

  private ObjectNode newEntry() {
    ObjectNode entry = NODES.objectNode();
    String command = CommandPaths.of(bin, Server.PROXY);
    return switch (client) {
      case CLAUDE, CURSOR, VSCODE ->
          entry.put("type", "stdio").put("command", command).set("args", list(NEW_ARGUMENTS));
      case CODEX, GEMINI, ZED -> entry.put("command", command).set("args", list(NEW_ARGUMENTS));
      case OPENCODE ->
          entry.put("type", "local").set("command", list(NEW_ARGUMENTS).insert(0, command));
    };
  }

  private static ConfigText withCommandLine(ConfigText config, Server server, List<String> words)
      throws IOException {
    if (config.at(server.commandPath()).isArray()) {
      return config.put(server.commandPath(), list(words));
    }
    ConfigText result = config.put(server.commandPath(), NODES.textNode(words.get(0)));
    List<String> arguments = words.subList(1, words.size());
    return arguments.equals(server.words().subList(1, server.words().size()))
        ? result
        : result.put(server.setting("args"), list(arguments));
  }

  private ConfigText withVariablesPassed(ConfigText original, Server server) throws IOException {
    if (client == Client.CODEX) {
      Set<String> names = clearedByCodex();
      names.removeIf(original.at(server.setting("env"))::has);
      return original.including(server.setting("env_vars"), names);
    }
    ConfigText config = original;
    for (String name : client == Client.GEMINI ? DROPPED_BY_GEMINI : List.<String>of()) {
      List<String> path = ConfigText.below(server.setting("env"), name);
      if (config.at(path).isMissingNode()) {
        config = config.put(path, NODES.textNode("$" + name));
      }
    }
    return config;
  }

  /**
   * The variables that Codex must be told to pass on: all that affect a build, find gopls, reach a
   * module proxy or configure goplex.
   */
  private static Set<String> clearedByCodex() {
    Set<String> names = new TreeSet<>(BuildEnvironment.NAMES);
    Collections.addAll(
        names,
        "CGO_CFLAGS",
        "CGO_CPPFLAGS",
        "CGO_CXXFLAGS",
        "CGO_ENABLED",
        "CGO_LDFLAGS",
        "PKG_CONFIG",
        "PKG_CONFIG_PATH",
        "GOBIN",
        BuildEnvironment.CONFIG_HOME,
        "XDG_CACHE_HOME",
        "XDG_DATA_HOME",
        "MISE_DATA_DIR",
        "ASDF_DATA_DIR",
        "GOPLSCACHE",
        "SSH_AUTH_SOCK",
        "GOPLEX_HOME",
        "GOPLEX_TOKEN");
    names.addAll(BuildEnvironment.C_NAMES);
    names.addAll(BuildEnvironment.ACCESS_NAMES);
    Stream.of(Option.values()).map(Option::variable).forEach(names::add);
    return names;
  }

  private static ArrayNode list(List<String> words) {
    ArrayNode list = NODES.arrayNode();
    words.forEach(list::add);
    return list;
  }
}
