package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** The parameters of one {@code textDocument/publishDiagnostics}. */
public record Diagnostics(JsonNode params) {
  static final Diagnostics NEVER_PUBLISHED = new Diagnostics(Json.object());

  public boolean published() {
    return params.has("uri");
  }

  /** The document's version, or 0 if none was given. */
  public int version() {
    return params.path("version").asInt();
  }

  public List<JsonNode> items() {
    return params.path("diagnostics").valueStream().toList();
  }

  public List<String> messages() {
    return items().stream().map(item -> item.path("message").asText()).toList();
  }

  public boolean isEmpty() {
    return items().isEmpty();
  }

  public boolean mention(String text) {
    return messages().stream().anyMatch(message -> message.contains(text));
  }
}
