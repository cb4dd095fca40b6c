package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** The headers of one LSP message, read a byte at a time. */
public final class LspHeaders {
  private static final String LENGTH = "Content-Length:";

  private final int maxBody;
  private final StringBuilder line = new StringBuilder();
  private int seen;
  private int bodyLength = -1;

  public LspHeaders(int maxBody) {
    this.maxBody = maxBody;
  }

  /** The headers that go before a body. */
  public static byte[] of(byte[] body) {
    return (LENGTH + " " + body.length + "\r\n\r\n").getBytes(UTF_8);
  }

  /** Takes the next byte; true if it ends the headers. */
  public boolean accept(int next) throws IOException {
    if (++seen >= Limits.HEADER_BYTES) {
      throw new IOException("the LSP headers are longer than the limit of 8 KB");
    }
    if (next != '\n') {
      line.append((char) (next & 0xff));
      return false;
    }
    String header = line.toString().trim();
    line.setLength(0);
    if (header.isEmpty()) {
      if (bodyLength < 0) {
        throw new IOException("an LSP message has no Content-Length header");
      }
      return true;
    }
    if (header.regionMatches(true, 0, LENGTH, 0, LENGTH.length())) {
      bodyLength = parseLength(header.substring(LENGTH.length()).trim());
    } else if (header.indexOf(':') <= 0) {
      throw new IOException("an LSP header is not of the form \"Name: value\"");
    }
    return false;
  }

  public int bodyLength() {
    return bodyLength;
  }

  private int parseLength(String digits) throws IOException {
    long length = digits.isEmpty() ? -1 : 0;
    for (int i = 0; i < digits.length() && length >= 0 && length <= maxBody; i++) {
      char digit = digits.charAt(i);
      length = digit < '0' || digit > '9' ? -1 : length * 10 + (digit - '0');
    }
    if (length < 0) {
      throw new IOException("the Content-Length header of an LSP message is not a number");
    }
    if (length > maxBody) {
      throw new IOException(Limits.MESSAGE_TOO_LARGE);
    }
    return (int) length;
  }
}
