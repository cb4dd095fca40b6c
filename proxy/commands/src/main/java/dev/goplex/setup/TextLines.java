package dev.goplex.setup;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the line around an offset in a text, and detects the text's line breaks and indentation.
 */
final class TextLines {
  private static final Pattern BREAK = Pattern.compile("\r\n|\n|\r");
  private static final Pattern INDENT = Pattern.compile("(?m)^([ \t]++)\"");

  private TextLines() {}

  static String lineBreak(String text) {
    Matcher first = BREAK.matcher(text);
    return first.find() ? first.group() : "\n";
  }

  /** One level of a JSON text's indentation. */
  static String indentStep(String text) {
    Matcher first = INDENT.matcher(text);
    return first.find() ? first.group(1) : "  ";
  }

  static int start(String text, int at) {
    int start = at;
    while (start > 0 && !isBreak(text.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  /** Where the line's break is, or the end of the text. */
  static int end(String text, int at) {
    int end = at;
    while (end < text.length() && !isBreak(text.charAt(end))) {
      end++;
    }
    return end;
  }

  static String indent(String text, int at) {
    String before = text.substring(start(text, at), at);
    return before.substring(0, before.length() - before.stripLeading().length());
  }

  static boolean isFirstOnLine(String text, int at) {
    return text.substring(start(text, at), at).isBlank();
  }

  static String splice(String text, int from, int to, String replacement) {
    return text.substring(0, from) + replacement + text.substring(to);
  }

  /** Deletes the whole lines that a range touches, with one line break. */
  static String delete(String text, int from, int to) {
    int start = start(text, from);
    int end = end(text, to);
    if (start > 0) {
      return splice(text, start - (text.startsWith("\r\n", start - 2) ? 2 : 1), end, "");
    }
    return text.substring(Math.min(text.length(), end + (text.startsWith("\r\n", end) ? 2 : 1)));
  }

  static boolean isBreak(char c) {
    return c == '\n' || c == '\r';
  }
}
