package dev.goplex.text;

import dev.goplex.loop.Internal;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** Tells versions of a file apart. It is quick, and no defence against a forged collision. */
@Internal
public final class ContentHash {
  private ContentHash() {}

  /** The hash of the first {@code length} bytes. */
  public static long of(byte[] bytes, int length) {
    CRC32 low = new CRC32();
    CRC32C high = new CRC32C();
    low.update(bytes, 0, length);
    high.update(bytes, 0, length);
    return high.getValue() << 32 | low.getValue();
  }
}
