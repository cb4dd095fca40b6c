package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/** Reads server-sent events whose data is one line each, as gopls writes them. */
final class EventStream {
  private static final byte[] DATA = "data: ".getBytes(UTF_8);

  private final Consumer<byte[]> events;
  private ByteArrayOutputStream line = new ByteArrayOutputStream();

  EventStream(Consumer<byte[]> events) {
    this.events = events;
  }

  void feed(ByteBuf in) throws IOException {
    while (in.isReadable()) {
      int length = in.bytesBefore((byte) '\n');
      in.readBytes(line, length < 0 ? in.readableBytes() : length);
      if (length >= 0) {
        in.skipBytes(1);
        byte[] whole = line.toByteArray();
        line = new ByteArrayOutputStream();
        if (whole.length > DATA.length
            && Arrays.equals(whole, 0, DATA.length, DATA, 0, DATA.length)) {
          events.accept(Arrays.copyOfRange(whole, DATA.length, whole.length));
        }
      }
    }
  }
}
