package dev.goplex.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes text files as people save them. */
public final class TextFiles {
  private TextFiles() {}

  /**
   * The encoding that a byte-order mark, or the zero bytes of UTF-16 without one, tells; else
   * UTF-8.
   */
  public static Charset encodingOf(byte[] bytes) {
    if (bytes.length >= 2
        && ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)
            || (bytes[0] != 0 && bytes[1] == 0))) {
      return StandardCharsets.UTF_16LE;
    }
    boolean bigEndian =
        bytes.length >= 2
            && ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff)
                || (bytes[0] == 0 && bytes[1] != 0));
    return bigEndian ? StandardCharsets.UTF_16BE : UTF_8;
  }

  /** The text without a byte-order mark, and with line feeds for line ends. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, encodingOf(bytes));
    return text.substring(text.startsWith("\uFEFF") ? 1 : 0)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }
}
