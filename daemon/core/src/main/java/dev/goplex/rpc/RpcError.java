package dev.goplex.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.wire.JsonRpc;
import org.jspecify.annotations.Nullable;

/** A JSON-RPC error, ours or a peer's. */
public final class RpcError extends Failure {
  private final int code;
  private final byte[] json;

  public RpcError(int code, String message) {
    this(code, message, Json.bytes(Json.object("code", code, "message", message)));
  }

  private RpcError(int code, String message, byte[] json) {
    super(message);
    this.code = code;
    this.json = json;
  }

  /** Wraps an error object, which is passed on as it is. */
  public static RpcError of(byte[] json) {
    JsonNode error = Json.parse(json);
    return new RpcError(error.path("code").asInt(), error.path("message").asText(), json);
  }

  /** What to tell a peer about any failure of its request. */
  public static RpcError from(Throwable error, Log log) {
    return Failure.cause(error) instanceof RpcError known
        ? known
        : new RpcError(JsonRpc.INTERNAL_ERROR, log.explain(error));
  }

  public int code() {
    return code;
  }

  /** The response that reports this error; {@code id} is null if the request's is unknown. */
  public byte[] response(byte @Nullable [] id) {
    return JsonRpc.response(id, "error", json);
  }
}
