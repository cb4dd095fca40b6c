package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** What a raw JSON-RPC client does whatever its framing: number requests, and wait for replies. */
public abstract class RpcClient implements AutoCloseable {
  final Inbox inbox = new Inbox();
  private final AtomicInteger ids = new AtomicInteger();

  RpcClient() {}

  public static ObjectNode message(Object id, String method, JsonNode params) {
    return Json.object("jsonrpc", "2.0", "id", id, "method", method, "params", params);
  }

  public static ObjectNode notification(String method, JsonNode params) {
    return Json.object("jsonrpc", "2.0", "method", method, "params", params);
  }

  public abstract void send(JsonNode message);

  @Override
  public abstract void close();

  /** Sends a request and waits for the whole reply. */
  public JsonNode request(String method, JsonNode params) {
    return reply(submit(method, params));
  }

  /** Sends a request and gives its id. Ids count from 1. */
  public int submit(String method, JsonNode params) {
    int id = ids.incrementAndGet();
    send(message(id, method, params));
    return id;
  }

  /** Waits for the reply with this id, of this JSON type. */
  public JsonNode reply(Object id) {
    JsonNode wanted = Json.of(id);
    return take(
        "reply to " + wanted,
        message -> !message.has("method") && message.path("id").equals(wanted));
  }

  /** Waits for the first message that matches. */
  public JsonNode take(String what, Predicate<JsonNode> wanted) {
    return Unchecked.get(() -> inbox.take(wanted))
        .orElseThrow(
            () -> new AssertionError("no " + what + " among " + untaken() + " from " + this));
  }

  /** The messages that have come and were not taken. */
  public List<JsonNode> untaken() {
    return inbox.untaken();
  }
}
