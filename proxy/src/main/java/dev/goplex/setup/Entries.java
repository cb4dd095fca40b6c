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
record Entries(Client client, String bin) {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Gemini CLI takes these for secrets; GOPROXY only if it holds a password. */
  private static final List<String> DROPPED_BY_GEMINI = List.of("GOAUTH", "GOPRIVATE", "GOPROXY");

  /** Makes every gopls entry run goplex, and adds one if the main table has none. */
  ConfigText setUp(ConfigText original) throws IOException {
    ConfigText config = original;
    List<String> main = client.tables(config).get(0);
    if (ours(config).stream().noneMatch(server -> server.path().size() <= main.size() + 1)) {
      config = config.put(freeName(config, main), newEntry());
    }
    for (Server server : ours(config)) {
      List<String> words =
          new ArrayList<>(server.isGoplex() ? server.words() : List.of(Server.PROXY));
      words.set(0, bin + (server.isGoplex() ? server.program() : Server.PROXY));
      config = passingVariables(running(config, server, words), server);
    }
    return config;
  }

  /** Removes goplex's entries. One that was plain gopls in {@code earlier} is so again. */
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
                ? running(config, server, plain.get().words())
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
    String command = bin + Server.PROXY;
    return switch (client) {
      case CLAUDE, CURSOR, VSCODE ->
          entry.put("type", "stdio").put("command", command).set("args", list(List.of()));
      case GEMINI, ZED -> entry.put("command", command).set("args", list(List.of()));
      case CODEX -> entry.put("command", command);
      case OPENCODE -> entry.put("type", "local").set("command", list(List.of(command)));
    };
  }

  private static ConfigText running(ConfigText config, Server server, List<String> words)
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

  private ConfigText passingVariables(ConfigText original, Server server) throws IOException {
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

  /** All that decides a build, finds gopls, reaches a module proxy or configures goplex. */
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
        "XDG_CONFIG_HOME",
        "HTTP_PROXY",
        "HTTPS_PROXY",
        "NO_PROXY",
        "http_proxy",
        "https_proxy",
        "no_proxy",
        "GOPLEX_HOME");
    Stream.of(Option.values()).map(Option::variable).forEach(names::add);
    return names;
  }

  private static ArrayNode list(List<String> words) {
    ArrayNode list = NODES.arrayNode();
    words.forEach(list::add);
    return list;
  }
}
