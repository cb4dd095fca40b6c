package dev.goplex.mcp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.client.InFlight;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.MessageReader;
import dev.goplex.rpc.RpcError;
import dev.goplex.tools.Toolbox;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.PlainJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One agent's messages: batches, ids, cancellation and replies. */
public final class McpConversation implements Conversation {
  private static final int MAX_BATCH = 1000;

  private final Log log;
  private final McpMethods methods;
  private final MessageReader reader;
  private final InFlight inFlight = new InFlight();

  public McpConversation(Loop loop, Log log, Toolbox toolbox, ClientContext context) {
    this.log = log;
    this.reader = new MessageReader(loop);
    this.methods = new McpMethods(loop, log, toolbox, context);
  }

  @Override
  public void receive(byte[] bytes, Exchange exchange) {
    reader.inTurn(bytes, Json::parse, parsed -> take(parsed, exchange));
  }

  private void take(Supplier<JsonNode> parsed, Exchange exchange) {
    JsonNode message;
    try {
      message = parsed.get();
    } catch (RpcError broken) {
      exchange.reply(broken.response(null));
      return;
    }
    (message instanceof ArrayNode batch ? batch(batch, exchange) : single(message, exchange))
        .thenAccept(reply -> exchange.reply(reply.orElse(null)));
  }

  @Override
  public void close() {
    inFlight.cancelAll();
  }

  @Override
  public String name() {
    return methods.clientName();
  }

  @Override
  public String protocol() {
    return "mcp";
  }

  private CompletableFuture<Optional<byte[]>> batch(ArrayNode batch, Exchange exchange) {
    if (!methods.takesBatches()) {
      return invalid(null, "this revision of MCP has no batches; send one message at a time");
    }
    if (batch.isEmpty() || batch.size() > MAX_BATCH) {
      return invalid(null, "a batch must hold 1 to " + MAX_BATCH + " messages");
    }
    List<CompletableFuture<Optional<byte[]>>> replies = new ArrayList<>();
    for (JsonNode message : batch) {
      replies.add(
          message.path("method").asText().equals("initialize")
              ? invalid(message.get("id"), "initialize must not be part of a batch")
              : single(message, exchange));
    }
    return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
        .thenApply(
            all -> {
              List<byte[]> said = replies.stream().flatMap(reply -> reply.join().stream()).toList();
              return said.isEmpty() ? Optional.empty() : Optional.of(PlainJson.bytes(said));
            });
  }

  private CompletableFuture<Optional<byte[]>> single(JsonNode message, Exchange exchange) {
    JsonNode id = message.get("id");
    JsonNode method = message.path("method");
    if (id != null && method.isMissingNode() && (message.has("result") || message.has("error"))) {
      return completedFuture(Optional.empty());
    }
    if (id != null && !id.isTextual() && !id.isNumber()) {
      return invalid(null, "an id must be a string or a number");
    }
    if (!method.isTextual()) {
      return invalid(id, "a message must be an object with a \"method\"");
    }
    if (id == null) {
      if (method.asText().equals("notifications/cancelled")) {
        inFlight.cancel(message.path("params").path("requestId"));
      }
      return completedFuture(Optional.empty());
    }
    if (inFlight.size() >= InFlight.LIMIT) {
      return invalid(id, InFlight.OVER_LIMIT);
    }
    return request(id, method.asText(), message.path("params"), exchange);
  }

  private CompletableFuture<Optional<byte[]>> request(
      JsonNode id, String method, JsonNode params, Exchange exchange) {
    Cancellation cancellation = inFlight.add(id);
    CompletableFuture<Optional<byte[]>> reply = new CompletableFuture<>();
    reply.thenRun(() -> inFlight.remove(cancellation));
    cancellation.onCancel(() -> reply.complete(Optional.empty()));
    Consumer<byte[]> notifier =
        notification -> {
          if (!reply.isDone()) {
            exchange.send(notification);
          }
        };
    byte[] idJson = Json.bytes(id);
    completedFuture(new McpRequest(id, method, params, cancellation, notifier))
        .thenCompose(methods::serve)
        .handle(
            (result, error) ->
                error == null
                    ? JsonRpc.result(idJson, result)
                    : RpcError.from(error, log).response(idJson))
        .thenAccept(response -> reply.complete(Optional.of(response)));
    return reply;
  }

  private static CompletableFuture<Optional<byte[]>> invalid(
      @Nullable JsonNode id, String problem) {
    return completedFuture(
        Optional.of(
            JsonRpc.error(id == null ? null : Json.bytes(id), JsonRpc.INVALID_REQUEST, problem)));
  }
}
