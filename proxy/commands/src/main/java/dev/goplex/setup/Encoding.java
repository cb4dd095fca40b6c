package dev.goplex.setup;

import dev.goplex.config.TextFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/** How a file's text is stored. Decoding and encoding again gives the same bytes. */
record Encoding(Charset charset, boolean marked) {
  private static final String MARK = "\uFEFF";

  static Encoding of(byte[] bytes) {
    Charset charset = TextFiles.encodingOf(bytes);
    return new Encoding(
        charset, new String(bytes, 0, Math.min(3, bytes.length), charset).startsWith(MARK));
  }

  String decode(byte[] bytes) throws IOException {
    CharBuffer text = CharBuffer.allocate(bytes.length);
    boolean broken = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    text.flip();
    if (broken) {
      long line = 1 + text.chars().filter(c -> c == '\n').count();
      throw new IOException("line " + line + " is not valid " + charset + "; save it as UTF-8");
    }
    return text.toString().substring(marked ? 1 : 0);
  }

  byte[] encode(String text) {
    return (marked ? MARK + text : text).getBytes(charset);
  }
}
