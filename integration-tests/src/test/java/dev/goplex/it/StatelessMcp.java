package dev.goplex.it;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Json;

/** Requests of MCP 2026-07-28, where each one says who asks. */
final class StatelessMcp {
  static final String REVISION = "2026-07-28";
  static final String VERSION_KEY = "io.modelcontextprotocol/protocolVersion";
  static final String CAPABILITIES_KEY = "io.modelcontextprotocol/clientCapabilities";

  private StatelessMcp() {}

  static ObjectNode params() {
    return params(Json.object());
  }

  static ObjectNode params(ObjectNode params) {
    return params.set("_meta", Json.object(VERSION_KEY, REVISION, CAPABILITIES_KEY, Json.object()));
  }
}
