package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain Java values: Map, List, String, Long, Double, Boolean and {@link #NULL}. It serves
 * the few small messages that a bridge reads, at a fraction of a library's memory.
 */
public final class PlainJson {
  /** JSON's null. */
  public static final Object NULL = new Object();

  private PlainJson() {}

  public static Object parse(byte[] bytes) throws IOException {
    JsonCursor cursor = new JsonCursor(bytes);
    Object value = cursor.value(0);
    cursor.expectEnd();
    return value;
  }

  /** An object of alternating names and values, in that order. */
  public static Map<String, Object> of(Object... namesAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }

  /** The value if it is an object, else an empty one. */
  @SuppressWarnings("unchecked")
  public static Map<String, Object> object(@Nullable Object value) {
    return value instanceof Map<?, ?> ? (Map<String, Object>) value : Map.of();
  }

  /** The value if it is an array, else an empty one. */
  public static List<?> list(@Nullable Object value) {
    return value instanceof List<?> list ? list : List.of();
  }

  /** The value if it is a string, else an empty one. */
  public static String text(@Nullable Object value) {
    return value instanceof String text ? text : "";
  }

  /** The value found by following member names down from {@code value}. */
  public static @Nullable Object at(@Nullable Object value, String... names) {
    Object found = value;
    for (String name : names) {
      found = object(found).get(name);
    }
    return found;
  }

  /** Writes a value on one line. A {@code byte[]} in it is JSON already, and is copied. */
  public static byte[] bytes(Object value) {
    StringBuilder out = new StringBuilder();
    write(value, out);
    return out.toString().getBytes(UTF_8);
  }

  private static void write(Object value, StringBuilder out) {
    if (value instanceof Map<?, ?> object) {
      String separator = "";
      out.append('{');
      for (Map.Entry<?, ?> member : object.entrySet()) {
        write(member.getKey(), out.append(separator));
        write(member.getValue(), out.append(':'));
        separator = ",";
      }
      out.append('}');
    } else if (value instanceof List<?> list) {
      out.append('[');
      for (int i = 0; i < list.size(); i++) {
        write(list.get(i), out.append(i == 0 ? "" : ","));
      }
      out.append(']');
    } else if (value instanceof String text) {
      quote(text, out);
    } else if (value instanceof byte[] json) {
      out.append(new String(json, UTF_8));
    } else {
      out.append(value.equals(NULL) ? "null" : value);
    }
  }

  private static void quote(String text, StringBuilder out) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        out.append('\\').append(c);
      } else if (c < ' ') {
        out.append(c < 0x10 ? "\\u000" : "\\u00").append(Integer.toHexString(c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
