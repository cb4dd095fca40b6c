package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.settings.Option;
import java.util.List;
import java.util.stream.Stream;

/**
 * The JSON Schema of goplex's own files, made from the options' declaration and gopls's list of
 * settings.
 */
public final class Schema {
  private Schema() {}

  public static ObjectNode of(GoplsApi api) {
    ObjectNode schema =
        table()
            .put("$schema", "http://json-schema.org/draft-07/schema#")
            .put("title", "goplex settings");
    ObjectNode definitions = schema.putObject("definitions");
    definitions.set("gopls", gopls(api.settings()));
    ObjectNode top = schema.withObject("properties");
    ObjectNode profile = table();
    for (Option option : Option.values()) {
      if (option.reach() != Option.Reach.NO_FILE) {
        top.set(option.key(), option(option));
      }
      if (option.reach() == Option.Reach.ANY_FILE || option.reach() == Option.Reach.TRUSTED_FILE) {
        profile.withObject("properties").set(option.key(), option(option));
      }
    }
    for (ObjectNode properties : List.of(top, profile.withObject("properties"))) {
      properties.putObject("gopls").put("$ref", "#/definitions/gopls");
      properties.set(
          "env",
          typed("object", "The build environment.")
              .set("additionalProperties", types("string", "integer")));
    }
    top.set("root", typed("boolean", "Read no file from the folders above."));
    top.set(
        "profile",
        typed("object", "Overrides, chosen by GOPLEX_PROFILE.")
            .set("additionalProperties", profile));
    ObjectNode trust = table();
    trust
        .withObject("properties")
        .set("allow", strings("Path patterns of project files that need no \"goplex trust\"."));
    trust
        .withObject("properties")
        .set("deny", strings("Path patterns of project files that are never trusted."));
    top.set("trust", trust);
    return schema;
  }

  private static ObjectNode option(Option option) {
    ObjectNode schema =
        option == Option.TOOLS
            ? types("string", "array", "object")
            : option == Option.FOLLOW_DISK ? types("string", "array") : types("string");
    if (option.kind() == Option.Kind.COUNT) {
      schema.withArray("type").add("integer");
    }
    option.choices().forEach(choice -> schema.withArray("enum").add(choice));
    if (option.choices().contains("off")) {
      schema.withArray("type").add("boolean");
      schema.withArray("enum").add(true).add(false);
    }
    return schema.put("description", option.description()).put("default", option.defaultValue());
  }

  /** Other names stay allowed, since a name may be dotted, or come from a later gopls. */
  private static ObjectNode gopls(JsonNode settings) {
    ObjectNode schema = typed("object", "gopls's own settings.");
    settings.forEachEntry(
        (name, setting) -> {
          String type = setting.path("type").asText();
          String doc = setting.path("doc").asText();
          ObjectNode one =
              type.equals("[]string")
                  ? strings(doc)
                  : typed(
                      type.startsWith("map[")
                          ? "object"
                          : type.equals("bool")
                              ? "boolean"
                              : type.equals("int64") ? "integer" : "string",
                      doc);
          setting
              .path("keys")
              .forEach(key -> one.withObject("properties").set(key.asText(), types("boolean")));
          if (setting.has("values")) {
            one.set("enum", setting.path("values"));
            one.remove("type");
          }
          schema.withObject("properties").set(name, one);
        });
    return schema;
  }

  private static ObjectNode table() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("type", "object")
        .put("additionalProperties", false);
  }

  private static ObjectNode strings(String description) {
    return typed("array", description).set("items", types("string"));
  }

  private static ObjectNode typed(String type, String description) {
    return JsonNodeFactory.instance.objectNode().put("type", type).put("description", description);
  }

  private static ObjectNode types(String... names) {
    ObjectNode schema = JsonNodeFactory.instance.objectNode();
    Stream.of(names).forEach(schema.withArray("type")::add);
    return schema;
  }
}
