package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The JSON files that settings leave in the state folder. Each carries the version of its format.
 */
final class StoredJson {
  static final ObjectMapper MAPPER = new ObjectMapper();
  static final int FORMAT = 1;

  private StoredJson() {}

  /** A file's content; a missing node if it is absent, damaged or of another format. */
  static JsonNode read(Path file) {
    try {
      JsonNode stored = MAPPER.readTree(Files.readAllBytes(file));
      return stored.path("format").asInt() == FORMAT ? stored : MissingNode.getInstance();
    } catch (IOException unusable) {
      return MissingNode.getInstance();
    }
  }

  static ObjectNode create() {
    return MAPPER.createObjectNode().put("format", FORMAT);
  }

  /** Stores what can be worked out again, so a full disk does not matter. */
  static void keep(Path file, ObjectNode content) {
    try {
      PrivateFiles.publish(file, MAPPER.writeValueAsBytes(content));
    } catch (IOException diskFull) {
      // It is worked out again next time.
    }
  }
}
