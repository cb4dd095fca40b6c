package dev.goplex.extras;

/** Cheap searches in Go source and in JSON bytes, which parse neither. */
final class TextScan {
  private TextScan() {}

  /** Where ASCII text next occurs in JSON; -1 if nowhere. */
  static int find(byte[] json, String part, int from) {
    for (int i = from; i <= json.length - part.length(); i++) {
      int same = 0;
      while (same < part.length() && json[i + same] == part.charAt(same)) {
        same++;
      }
      if (same == part.length()) {
        return i;
      }
    }
    return -1;
  }

  static boolean contains(byte[] json, String part) {
    return find(json, part, 0) >= 0;
  }

  /** The start of the identifier that touches an offset; the offset if there is none. */
  static int wordStart(String text, int offset) {
    int start = offset;
    while (start > 0 && isWordPart(text.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  static int wordEnd(String text, int offset) {
    int end = offset;
    while (end < text.length() && isWordPart(text.charAt(end))) {
      end++;
    }
    return end;
  }

  /** The last character before an offset that is no white space; a space if there is none. */
  static char before(String text, int offset) {
    int at = offset - 1;
    while (at >= 0 && text.charAt(at) <= ' ') {
      at--;
    }
    return at < 0 ? ' ' : text.charAt(at);
  }

  static String lineBefore(String text, int offset) {
    return text.substring(text.lastIndexOf('\n', offset - 1) + 1, offset);
  }

  static boolean isWordPart(char c) {
    return c == '_' || Character.isLetterOrDigit(c) || Character.isSurrogate(c);
  }
}
