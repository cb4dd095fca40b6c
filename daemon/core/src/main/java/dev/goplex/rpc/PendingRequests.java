package dev.goplex.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.wire.Envelope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Requests that await a response. Only the code that removes a request from the table may complete
 * it, so each completes once.
 */
public final class PendingRequests {
  private final Map<Long, CompletableFuture<byte[]>> waiting = new LinkedHashMap<>();
  private long lastId;
  private @Nullable RuntimeException closed;

  /** Ids count up from just above {@code base}. */
  public PendingRequests(long base) {
    lastId = base;
  }

  /** An id for a request whose response nobody wants. */
  public long spareId() {
    return ++lastId;
  }

  /**
   * Registers a request, which {@code send} then writes under the id it is given.
   *
   * @return the JSON text of the result, or an {@link RpcError}
   */
  public CompletableFuture<byte[]> start(LongConsumer send) {
    if (closed != null) {
      return failedFuture(closed);
    }
    CompletableFuture<byte[]> response = new CompletableFuture<>();
    waiting.put(++lastId, response);
    send.accept(lastId);
    return response;
  }

  /** Completes the request that a response belongs to. One that belongs to none is dropped. */
  public void complete(Envelope response) {
    JsonNode id = Json.member(response, "id");
    CompletableFuture<byte[]> request = id.isIntegralNumber() ? waiting.remove(id.asLong()) : null;
    if (request == null) {
      return;
    }
    byte[] error = response.member("error");
    byte[] result = response.member("result");
    if (error != null && error[0] == '{') {
      request.completeExceptionally(RpcError.of(error));
    } else {
      request.complete(result == null ? "null".getBytes(UTF_8) : result);
    }
  }

  /** Fails a request; false if it is complete already. */
  public boolean fail(long id, RuntimeException reason) {
    CompletableFuture<byte[]> request = waiting.remove(id);
    return request != null && request.completeExceptionally(reason);
  }

  public boolean isWaiting(long id) {
    return waiting.containsKey(id);
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Fails every request, now and later. The first reason is kept. */
  public void close(RuntimeException reason) {
    if (closed == null) {
      closed = reason;
      List.copyOf(waiting.keySet()).forEach(id -> fail(id, reason));
    }
  }
}
