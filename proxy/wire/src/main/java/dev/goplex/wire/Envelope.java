package dev.goplex.wire;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The top-level members of a JSON-RPC message. Each stays the bytes that it arrived as, so that a
 * payload can be passed on without being parsed or rebuilt.
 */
public final class Envelope {
  private static final List<String> MEMBERS = List.of("id", "method", "params", "result", "error");

  private final byte[] message;
  private final int[] starts = new int[MEMBERS.size()];
  private final int[] ends = new int[MEMBERS.size()];

  /** Finds the members of a JSON object. What lies inside them is not checked. */
  public Envelope(byte[] message) throws IOException {
    this.message = message;
    JsonCursor cursor = new JsonCursor(message);
    cursor.expect('{');
    for (boolean first = true; cursor.hasMore(first, '}'); first = false) {
      int member = MEMBERS.indexOf(cursor.string());
      cursor.expect(':');
      int start = cursor.next();
      cursor.skip();
      if (member >= 0) {
        starts[member] = start;
        ends[member] = cursor.offset();
      }
    }
    cursor.expectEnd();
  }

  /** The whole message. */
  public byte[] bytes() {
    return message;
  }

  /** The method; empty for a response. */
  public String method() {
    byte[] method = member("method");
    try {
      return method == null ? "" : PlainJson.text(PlainJson.parse(method));
    } catch (IOException notText) {
      return "";
    }
  }

  /**
   * The JSON text of {@code id}, {@code method}, {@code params}, {@code result} or {@code error}.
   */
  public byte @Nullable [] member(String name) {
    int member = MEMBERS.indexOf(name);
    return ends[member] == 0 ? null : Arrays.copyOfRange(message, starts[member], ends[member]);
  }
}
