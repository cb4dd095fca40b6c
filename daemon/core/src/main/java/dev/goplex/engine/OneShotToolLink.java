package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.JsonRpc;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/**
 * Stands in for a session's MCP tools where no socket may be used. gopls offers them on a pipe only
 * as {@code gopls mcp}, which is told of no change. So each request gets a new process.
 */
final class OneShotToolLink implements ToolLink {
  private static final long OPENING = 1;
  private static final long CALL = 2;

  private final Loop loop;
  private final Callable<Process> start;
  private final Map<Long, CompletableFuture<byte[]>> pending = new HashMap<>();
  private long requests;

  OneShotToolLink(Loop loop, Callable<Process> start) {
    this.loop = loop;
    this.start = start;
  }

  @Override
  public CompletableFuture<byte[]> request(
      String method, JsonNode params, Cancellation cancellation) {
    CompletableFuture<byte[]> result = new CompletableFuture<>();
    long number = ++requests;
    pending.put(number, result);
    result.whenComplete((done, error) -> pending.remove(number));
    cancellation.onCancel(
        () -> result.completeExceptionally(new Failure("the call was cancelled")));
    loop.offload(start)
        .thenCompose(
            gopls -> {
              result.whenComplete((done, error) -> gopls.toHandle().destroyForcibly());
              return loop.offload(() -> ask(gopls, method, params));
            })
        .thenAccept(result::complete)
        .exceptionally(
            error -> {
              result.completeExceptionally(error);
              return null;
            });
    return result;
  }

  @Override
  public boolean isWaiting() {
    return !pending.isEmpty();
  }

  @Override
  public void close(EngineLost reason) {
    List.copyOf(pending.values()).forEach(result -> result.completeExceptionally(reason));
  }

  private static byte[] ask(Process gopls, String method, JsonNode params) throws IOException {
    try (OutputStream input = gopls.getOutputStream();
        BufferedReader output = gopls.inputReader(UTF_8)) {
      send(input, JsonRpc.request(OPENING, "initialize", Json.bytes(SseToolLink.hello())));
      result(output, OPENING);
      send(input, JsonRpc.notification("notifications/initialized", null));
      send(input, JsonRpc.request(CALL, method, Json.bytes(params)));
      return result(output, CALL);
    }
  }

  private static void send(OutputStream input, byte[] message) throws IOException {
    input.write(message);
    input.write('\n');
    input.flush();
  }

  private static byte[] result(BufferedReader output, long id) throws IOException {
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      JsonNode message = Json.parse(line.getBytes(UTF_8));
      if (!message.has("method") && message.path("id").asLong() == id) {
        if (message.has("error")) {
          throw new Failure("gopls refused the call: " + message.at("/error/message").asText());
        }
        return Json.bytes(message.path("result"));
      }
    }
    throw new Failure("gopls exited before it answered");
  }
}
