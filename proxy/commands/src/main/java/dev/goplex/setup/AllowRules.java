package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Claude Code's rules that let it run tools without asking.
 *
 * @param servers the names of goplex's servers, as they stand in a rule
 * @param tools the names of the read-only tools
 */
public record AllowRules(List<String> servers, List<String> tools) implements Section {
  private static final List<String> PATH = List.of("permissions", "allow");

  /** Rules for no more tools than this may be the user's own, for plain gopls. */
  private static final int TOOLS_OF_GOPLS = 8;

  @Override
  public boolean isIn(ConfigText config) {
    return config.at(PATH).valueStream().filter(this::isOurs).count() > TOOLS_OF_GOPLS;
  }

  @Override
  public ConfigText setUp(ConfigText original) throws IOException {
    ConfigText config = original;
    for (String server : servers) {
      for (String tool : tools) {
        TextNode rule = TextNode.valueOf("mcp__" + server + "__" + tool);
        if (config.at(PATH).valueStream().noneMatch(rule::equals)) {
          config = config.append(PATH, rule);
        }
      }
    }
    return config;
  }

  @Override
  public ConfigText remove(ConfigText config, ConfigText earlier) throws IOException {
    return !isIn(config)
        ? config
        : config
            .removeIf(
                PATH,
                rule -> isOurs(rule) && earlier.at(PATH).valueStream().noneMatch(rule::equals))
            .withoutEmpty(PATH, earlier);
  }

  private boolean isOurs(JsonNode rule) {
    return servers.stream()
        .anyMatch(server -> rule.asText().matches("mcp__" + Pattern.quote(server) + "__go.\\w+"));
  }
}
