package dev.goplex.cli;

import java.io.Console;
import java.util.HexFormat;

/** Makes text safe to print: names, logs and source code may all hold escape sequences. */
final class Terminal {
  private Terminal() {}

  /** Text for one line. Its escapes are JSON's, so JSON on one line keeps its meaning. */
  static String line(String text) {
    return escape(text, "");
  }

  /** Text for one line, with its middle left out if it has more than {@code most} characters. */
  static String cut(String text, int most) {
    int[] all = line(text).codePoints().toArray();
    if (all.length <= most) {
      return new String(all, 0, all.length);
    }
    int head = (most - 3) / 2;
    int tail = most - 3 - head;
    return new String(all, 0, head) + "..." + new String(all, all.length - tail, tail);
  }

  /** Text that keeps its tabs and line breaks. */
  static String lines(String text) {
    return escape(text.replace("\r\n", "\n"), "\t\n");
  }

  /**
   * Whether standard input and output are a terminal. From JDK 22 on, having a console need not
   * mean that.
   */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isInteractive() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJdk22) {
      return true;
    }
  }

  /** Colours for standard output: none unless it is a terminal whose user wants them. */
  static Colours colours() {
    return Colours.of(Boolean.getBoolean("goplex.terminal.stdout"), System.getenv());
  }

  /** Whether standard error is a terminal. Java cannot tell that, so the launcher does. */
  static boolean showsProgress() {
    return Boolean.getBoolean("goplex.terminal.stderr");
  }

  static void complain(String message) {
    System.err.println("goplex: " + lines(message));
  }

  private static String escape(String text, String kept) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((Character.isISOControl(c) || reordersText(c)) && kept.indexOf(c) < 0) {
        safe.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  private static boolean reordersText(char c) {
    return (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
  }
}
