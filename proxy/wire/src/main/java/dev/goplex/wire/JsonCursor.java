package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Walks JSON text, either reading values or stepping over them. */
final class JsonCursor {
  private final byte[] bytes;
  private int at;

  JsonCursor(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The offset of the next byte that is not white space. */
  int next() {
    while (at < bytes.length && bytes[at] <= ' ' && bytes[at] >= 0) {
      at++;
    }
    return at;
  }

  /** The offset just past what was read last. */
  int offset() {
    return at;
  }

  boolean take(char expected) {
    if (next() < bytes.length && bytes[at] == expected) {
      at++;
      return true;
    }
    return false;
  }

  void expect(char expected) throws IOException {
    if (!take(expected)) {
      throw broken("expected '" + expected + "'");
    }
  }

  void expectEnd() throws IOException {
    if (next() < bytes.length) {
      throw broken("text after the value");
    }
  }

  Object value(int depth) throws IOException {
    if (depth > Limits.JSON_DEPTH) {
      throw broken("nested deeper than the limit of " + Limits.JSON_DEPTH);
    }
    if (take('{')) {
      Map<String, Object> object = new LinkedHashMap<>();
      while (hasMore(object.isEmpty(), '}')) {
        String name = string();
        expect(':');
        object.put(name, value(depth + 1));
      }
      return object;
    }
    if (take('[')) {
      List<Object> list = new ArrayList<>();
      while (hasMore(list.isEmpty(), ']')) {
        list.add(value(depth + 1));
      }
      return list;
    }
    return at < bytes.length && bytes[at] == '"' ? string() : literal();
  }

  /** Moves to the next member or element, or past the bracket that closes them. */
  boolean hasMore(boolean first, char close) throws IOException {
    if (take(close)) {
      return false;
    }
    if (!first) {
      expect(',');
    }
    return true;
  }

  String string() throws IOException {
    int start = next() + 1;
    skipString();
    String raw = new String(bytes, start, at - 1 - start, UTF_8);
    return raw.indexOf('\\') < 0 ? raw : unescape(raw);
  }

  /** Steps over a value. It matches brackets and quotes, and checks nothing else. */
  void skip() throws IOException {
    int depth = 0;
    do {
      if (next() == bytes.length) {
        throw broken("unexpected end");
      }
      byte b = bytes[at];
      if (b == '"') {
        skipString();
      } else if (b == '{' || b == '[') {
        depth++;
        at++;
      } else if (depth == 0) {
        literal();
      } else {
        depth -= b == '}' || b == ']' ? 1 : 0;
        at++;
      }
    } while (depth > 0);
  }

  private void skipString() throws IOException {
    expect('"');
    byte[] text = bytes;
    int i = at;
    while (i < text.length && text[i] != '"') {
      i += text[i] == '\\' ? 2 : 1;
    }
    if (i >= text.length) {
      throw broken("a string is not closed");
    }
    at = i + 1;
  }

  private Object literal() throws IOException {
    int start = at;
    while (at < bytes.length
        && at - start < 100
        && bytes[at] > ' '
        && ",]}".indexOf(bytes[at]) < 0) {
      at++;
    }
    String word = new String(bytes, start, at - start, UTF_8);
    if (word.equals("null")) {
      return PlainJson.NULL;
    }
    if (word.equals("true") || word.equals("false")) {
      return Boolean.valueOf(word);
    }
    // Java would also take a plus sign, and digits beyond ASCII.
    if (word.isEmpty() || word.charAt(0) == '+' || word.length() != at - start) {
      throw broken("expected a value");
    }
    try {
      return Long.valueOf(word);
    } catch (NumberFormatException notWhole) {
      if (word.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?")
          && Double.isFinite(Double.parseDouble(word))) {
        return Double.valueOf(word);
      }
      throw broken("expected a value");
    }
  }

  private String unescape(String raw) throws IOException {
    StringBuilder text = new StringBuilder();
    int i = 0;
    while (i < raw.length()) {
      char c = raw.charAt(i++);
      if (c != '\\') {
        text.append(c);
        continue;
      }
      char code = raw.charAt(i++);
      int simple = "\"\\/bfnrt".indexOf(code);
      if (simple >= 0) {
        text.append("\"\\/\b\f\n\r\t".charAt(simple));
      } else if (code == 'u' && i + 4 <= raw.length() && isHex(raw.substring(i, i + 4))) {
        text.append((char) Integer.parseInt(raw.substring(i, i + 4), 16));
        i += 4;
      } else {
        throw broken("a bad escape in a string");
      }
    }
    return text.toString();
  }

  private static boolean isHex(String digits) {
    for (int i = 0; i < digits.length(); i++) {
      if (!HexFormat.isHexDigit(digits.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private IOException broken(String problem) {
    return new IOException("invalid JSON at byte " + at + ": " + problem);
  }
}
