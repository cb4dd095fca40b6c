package dev.goplex.wire;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A message's id and method, read without the cost of the params that follow them.
 *
 * @param id its JSON text; null for a notification
 * @param method empty for a response
 */
@SuppressWarnings("ArrayRecordComponent")
public record Heading(byte @Nullable [] id, String method) {
  /**
   * Reads until the id and the method are both known. For a method in {@code notifications}, it
   * stops at the method, and assumes that no id follows.
   */
  public static Heading of(byte[] message, Set<String> notifications) throws IOException {
    JsonCursor cursor = new JsonCursor(message);
    byte[] id = null;
    String method = "";
    boolean answers = false;
    cursor.expect('{');
    for (boolean first = true; cursor.hasMore(first, '}'); first = false) {
      String name = cursor.string();
      cursor.expect(':');
      int start = cursor.next();
      if (name.equals("method")) {
        method = cursor.string();
      } else {
        cursor.skip();
        if (name.equals("id")) {
          id = Arrays.copyOfRange(message, start, cursor.offset());
        }
        answers = answers || name.equals("result") || name.equals("error");
      }
      if (!method.isEmpty() && (id != null || notifications.contains(method))) {
        break;
      }
    }
    if (method.isEmpty() && !answers) {
      throw new IOException("the message has no method, result or error");
    }
    return new Heading(id, method);
  }

  public boolean isRequest() {
    return id != null && !method.isEmpty();
  }
}
