package dev.goplex.mcp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.JsonRpc;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The progress notifications of one call that asked for them. gopls says nothing during a load, and
 * clients give up on a silent call, so the last report is repeated.
 */
final class CallProgress implements Consumer<String> {
  private static final Duration REPEAT = Duration.ofSeconds(5);

  private final Loop loop;
  private final McpRequest request;
  private final JsonNode token;
  private final boolean withText;
  private String doing = "";
  private int steps;
  private boolean ended;
  private @Nullable ScheduledFuture<?> repeat;

  CallProgress(Loop loop, McpRequest request, boolean withText) {
    this.loop = loop;
    this.request = request;
    this.token = request.params().path("_meta").path("progressToken");
    this.withText = withText;
    this.ended = !token.isTextual() && !token.isNumber();
  }

  @Override
  public void accept(String message) {
    doing = message.startsWith("Finished") ? "" : message;
    report(message);
  }

  /** Keeps reporting until the call is answered. */
  CompletableFuture<byte[]> during(CompletableFuture<byte[]> call) {
    if (ended) {
      return call;
    }
    repeat = loop.after(REPEAT, this::repeat);
    return call.whenComplete(
        (result, error) -> {
          ended = true;
          requireNonNull(repeat).cancel(false);
        });
  }

  private void repeat() {
    report(doing.isEmpty() ? "Running " + request.params().path("name").asText() : doing);
    repeat = loop.after(REPEAT, this::repeat);
  }

  private void report(String message) {
    if (ended || request.cancellation().isCancelled()) {
      return;
    }
    ObjectNode params = Json.object("progressToken", token, "progress", ++steps);
    if (withText) {
      params.put("message", message);
    }
    request.notifier().accept(JsonRpc.notification("notifications/progress", Json.bytes(params)));
  }
}
