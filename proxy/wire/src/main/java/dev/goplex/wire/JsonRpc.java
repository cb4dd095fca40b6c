package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds JSON-RPC messages around parts that are JSON text already. */
public final class JsonRpc {
  public static final int PARSE_ERROR = -32700;
  public static final int INVALID_REQUEST = -32600;
  public static final int METHOD_NOT_FOUND = -32601;
  public static final int INVALID_PARAMS = -32602;
  public static final int INTERNAL_ERROR = -32603;

  private JsonRpc() {}

  public static byte[] request(long id, String method, byte @Nullable [] params) {
    return call("\"id\":" + id + ",", method, params);
  }

  public static byte[] notification(String method, byte @Nullable [] params) {
    return call("", method, params);
  }

  public static byte[] result(byte[] id, byte[] result) {
    return response(id, "result", result);
  }

  /** An error; {@code id} is null if the request's could not be read. */
  public static byte[] error(byte @Nullable [] id, int code, String message) {
    return response(id, "error", PlainJson.bytes(PlainJson.of("code", code, "message", message)));
  }

  /** A response whose {@code member} is {@code result} or {@code error}. */
  public static byte[] response(byte @Nullable [] id, String member, byte[] value) {
    String idText = id == null ? "null" : new String(id, UTF_8);
    return object("\"id\":" + idText + ",\"" + member + "\":", value);
  }

  private static byte[] call(String id, String method, byte @Nullable [] params) {
    String head = id + "\"method\":" + new String(PlainJson.bytes(method), UTF_8);
    return params == null ? object(head, new byte[0]) : object(head + ",\"params\":", params);
  }

  private static byte[] object(String members, byte[] lastValue) {
    byte[] head = ("{\"jsonrpc\":\"2.0\"," + members).getBytes(UTF_8);
    byte[] message = Arrays.copyOf(head, head.length + lastValue.length + 1);
    System.arraycopy(lastValue, 0, message, head.length, lastValue.length);
    message[message.length - 1] = '}';
    return message;
  }
}
