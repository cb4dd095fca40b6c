package dev.goplex.engine;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Cancellation;
import java.util.concurrent.CompletableFuture;

/** The MCP tools of one gopls session. */
public interface ToolLink {
  /** The JSON text of the result. A cancelled request fails at once. */
  CompletableFuture<byte[]> request(String method, JsonNode params, Cancellation cancellation);

  boolean isWaiting();

  void close(EngineLost reason);
}
