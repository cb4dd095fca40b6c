package dev.goplex.bridge;

import dev.goplex.wire.Limits;
import dev.goplex.wire.LspHeaders;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The client's two streams. One thread reads; any may write. */
final class Stdio {
  private static final int SMALL_MESSAGE = 16 << 10;

  private final InputStream in;
  private final OutputStream out;
  private final byte[] buffer = new byte[8 << 10];
  private int at;
  private int end;

  /** The number of bytes still to skip of an LSP body that was too large. */
  private int bytesToSkip;

  /** A message past the limit. The next read begins after it. */
  static final class TooLarge extends IOException {
    TooLarge() {
      super(Limits.MESSAGE_TOO_LARGE);
    }
  }

  Stdio(InputStream in, OutputStream out) {
    this.in = in;
    this.out = out;
  }

  static Stdio ofProcess() {
    return new Stdio(
        new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
  }

  /** The next line without its end; null at the end of the input. */
  byte @Nullable [] readLine() throws IOException {
    List<byte[]> pieces = new ArrayList<>(1);
    long length = 0;
    boolean ended = false;
    while (!ended && fill()) {
      int start = at;
      int stop = start;
      while (stop < end && buffer[stop] != '\n') {
        stop++;
      }
      ended = stop < end;
      at = ended ? stop + 1 : stop;
      length += stop - start;
      if (length > Limits.MESSAGE_BYTES) {
        pieces.clear();
      } else {
        pieces.add(Arrays.copyOfRange(buffer, start, stop));
      }
    }
    if (length > Limits.MESSAGE_BYTES) {
      throw new TooLarge();
    }
    ByteBuffer line = ByteBuffer.allocate((int) length);
    for (byte[] piece : pieces) {
      line.put(piece);
    }
    return pieces.isEmpty() ? null : line.array();
  }

  /**
   * The next LSP message without its headers; null at the end of the input.
   *
   * @throws IOException other than {@link TooLarge} if it is unknown where the next message begins
   */
  byte @Nullable [] readBody() throws IOException {
    while (bytesToSkip > 0 && fill()) {
      int skipped = Math.min(bytesToSkip, end - at);
      at += skipped;
      bytesToSkip -= skipped;
    }
    LspHeaders headers = new LspHeaders(Integer.MAX_VALUE);
    do {
      if (at == end && !fill()) {
        return null;
      }
    } while (!headers.accept(buffer[at++]));
    int length = headers.bodyLength();
    if (length > Limits.MESSAGE_BYTES) {
      bytesToSkip = length;
      throw new TooLarge();
    }
    byte[] body = new byte[length];
    int have = Math.min(length, end - at);
    System.arraycopy(buffer, at, body, 0, have);
    at += have;
    return have == length || in.readNBytes(body, have, length - have) == length - have
        ? body
        : null;
  }

  /** Writes two parts of one message. A client that has closed its end hears nothing. */
  synchronized void write(byte[] first, byte[] second) {
    try {
      int length = first.length + second.length;
      if (length <= SMALL_MESSAGE) {
        out.write(ByteBuffer.allocate(length).put(first).put(second).array());
      } else {
        out.write(first);
        out.write(second);
      }
    } catch (IOException closed) {
      // The client is going away. The bridge's input will end next, and the bridge exits then.
    }
  }

  private boolean fill() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, in.read(buffer));
    }
    return at < end;
  }
}
