package dev.goplex.bridge;

import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The replies that an agent's bridge makes itself. */
final class McpReplies {
  private McpReplies() {}

  /** A request's {@code params}; empty if it has none. */
  static Map<String, Object> params(Envelope request) throws IOException {
    byte[] params = request.member("params");
    return params == null ? Map.of() : PlainJson.object(PlainJson.parse(params));
  }

  static Map<String, Object> meta(Map<String, Object> params) {
    return PlainJson.object(params.get("_meta"));
  }

  /**
   * The response with a result, in the form of the MCP revision that the request's {@code params}
   * select.
   */
  static byte[] result(byte[] id, Map<String, Object> params, byte[] result, boolean list) {
    return JsonRpc.result(
        id, McpOpening.isModern(meta(params)) ? McpOpening.modern(result, list) : result);
  }

  /** The reply to a message or batch that cannot be served; null if it holds no request. */
  static byte @Nullable [] failure(byte[] message, String reason) {
    try {
      Object json = PlainJson.parse(message);
      if (!(json instanceof List<?> batch)) {
        return failure(PlainJson.object(json), reason);
      }
      List<byte[]> replies = new ArrayList<>();
      for (Object part : batch) {
        byte[] reply = failure(PlainJson.object(part), reason);
        if (reply != null) {
          replies.add(reply);
        }
      }
      return replies.isEmpty() ? null : PlainJson.bytes(replies);
    } catch (IOException broken) {
      return JsonRpc.error(null, JsonRpc.PARSE_ERROR, String.valueOf(broken.getMessage()));
    }
  }

  /**
   * A failed tool call is reported as a result, not as a JSON-RPC error, so that the model reads
   * the reason.
   */
  private static byte @Nullable [] failure(Map<String, Object> request, String reason) {
    Object id = request.get("id");
    if (id == null) {
      return null;
    }
    return "tools/call".equals(request.get("method"))
        ? result(
            PlainJson.bytes(id),
            PlainJson.object(request.get("params")),
            McpOpening.toolResult(reason, true),
            false)
        : JsonRpc.error(PlainJson.bytes(id), JsonRpc.INTERNAL_ERROR, reason);
  }

  /** Whether a message or batch calls one of these tools. */
  static boolean calls(byte[] message, List<?> tools) {
    try {
      Object json = PlainJson.parse(message);
      for (Object part : json instanceof List<?> batch ? batch : List.of(json)) {
        if (tools.contains(PlainJson.text(PlainJson.at(part, "params", "name")))) {
          return true;
        }
      }
      return false;
    } catch (IOException broken) {
      return false;
    }
  }

  /** The texts among a call's arguments, also those in lists. */
  static List<String> texts(Map<String, Object> arguments) {
    List<String> texts = new ArrayList<>();
    for (Object argument : arguments.values()) {
      for (Object value : argument instanceof List<?> list ? list : List.of(argument)) {
        texts.add(PlainJson.text(value));
      }
    }
    return texts;
  }
}
