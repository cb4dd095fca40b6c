package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a gopls accepts, as {@code gopls api-json} lists them. gopls is asked once,
 * when they are first needed.
 */
public final class GoplsApi {
  private static final long LIMIT_SECONDS = 20;

  private final @Nullable Path gopls;
  private final StateFolder state;
  private @Nullable JsonNode settings;

  /** With no {@code gopls}, or one that does not answer, every setting passes. */
  public GoplsApi(@Nullable Path gopls, StateFolder state) {
    this.gopls = gopls;
    this.state = state;
  }

  /**
   * By name: its {@code type}, its {@code doc}, and the {@code keys} or {@code values} that it may
   * have.
   */
  synchronized JsonNode settings() {
    if (settings == null) {
      settings = gopls == null ? MissingNode.getInstance() : load(gopls);
    }
    return settings;
  }

  /** What is wrong with an entry under {@code gopls}; null if nothing is. */
  @Nullable String objection(Entry entry) {
    JsonNode setting = settings().path(entry.part(1));
    if (setting.isMissingNode()) {
      return settings().isEmpty()
          ? null
          : "is not a setting of gopls"
              + NameSuggester.suggest(
                  entry.part(1), settings().propertyStream().map(Map.Entry::getKey).toList());
    }
    String type = setting.path("type").asText();
    boolean table = type.startsWith("map[");
    if (table != (entry.path().size() > 2)) {
      return table
          ? "must be a table of names"
          : "is not a setting of gopls: " + entry.part(1) + " is no table";
    }
    List<String> keys = setting.path("keys").valueStream().map(JsonNode::asText).toList();
    if (!keys.isEmpty() && !keys.contains(entry.part(2))) {
      return "is not known to gopls" + NameSuggester.suggest(entry.part(2), keys);
    }
    return typeObjection(
        table ? type.substring(type.indexOf(']') + 1) : type,
        setting.path("values"),
        entry.value());
  }

  private static @Nullable String typeObjection(String type, JsonNode values, JsonNode value) {
    return switch (type) {
      case "bool" -> value.isBoolean() ? null : "must be true or false";
      case "string" -> value.isTextual() ? null : "must be a string";
      case "int64" -> value.canConvertToExactIntegral() ? null : "must be a whole number";
      case "[]string" ->
          value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)
              ? null
              : "must be a list of strings";
      case "time.Duration" ->
          value.isTextual() && value.asText().matches("0|([\\d.]+(ns|us|µs|ms|s|m|h)){1,8}")
              ? null
              : "must be a time such as \"250ms\"";
      case "enum" ->
          values
                  .valueStream()
                  .anyMatch(
                      known ->
                          known.asText().equalsIgnoreCase(value.asText())
                              && known.getNodeType() == value.getNodeType())
              ? null
              : "must be one of "
                  + values
                  + NameSuggester.suggest(
                      value.asText(), values.valueStream().map(JsonNode::asText).toList());
      default -> null;
    };
  }

  private JsonNode load(Path binary) {
    Path file = state.derived("api", Fingerprint.ofFile(binary));
    JsonNode stored = StoredJson.read(file).path("settings");
    if (!stored.isEmpty()) {
      return stored;
    }
    try {
      Process process =
          new ProcessBuilder(binary.toString(), "api-json")
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      process
          .onExit()
          .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
          .thenAccept(late -> late.toHandle().destroyForcibly());
      ObjectNode content = StoredJson.create();
      ObjectNode found = content.putObject("settings");
      for (JsonNode option :
          StoredJson.MAPPER.readTree(process.getInputStream()).at("/Options/User")) {
        ObjectNode setting =
            found.putObject(option.path("Name").asText()).put("type", option.path("Type").asText());
        setting.put(
            "doc", option.path("Doc").asText().split("\n\n", 2)[0].replace('\n', ' ').strip());
        for (JsonNode key : option.at("/EnumKeys/Keys")) {
          setting.withArray("keys").add(key.path("Name").asText().replace("\"", ""));
        }
        for (JsonNode value : option.path("EnumValues")) {
          setting.withArray("values").add(StoredJson.MAPPER.readTree(value.path("Value").asText()));
        }
      }
      StoredJson.keep(file, content);
      return found;
    } catch (IOException noAnswer) {
      return MissingNode.getInstance();
    }
  }
}
