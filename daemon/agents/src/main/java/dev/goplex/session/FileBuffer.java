package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.text.ContentHash;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Reads one file after another into the same memory. A call looks through megabytes of files and
 * keeps few, and the daemon's heap is small. It blocks.
 */
final class FileBuffer {
  private byte[] bytes = new byte[0];
  private int length;

  /** Reads a file, and gives what is wrong with it; empty if nothing is. */
  String read(Path path) {
    File file = path.toFile();
    length = 0;
    if (!file.isFile()) {
      return "is not a file";
    }
    try (InputStream in = new FileInputStream(file)) {
      for (int count = 0;
          count >= 0 && length <= Snapshot.MAX_FILE_BYTES;
          count = in.read(bytes, length, bytes.length - length)) {
        length += count;
        if (length == bytes.length && file.length() > Snapshot.MAX_FILE_BYTES) {
          length = 0;
          return Snapshot.TOO_LARGE;
        }
        if (length == bytes.length) {
          bytes =
              Arrays.copyOf(
                  bytes,
                  (int)
                      Math.min(
                          Snapshot.MAX_FILE_BYTES + 2L,
                          Math.max(file.length(), length * 3L / 2) + (32 << 10)));
        }
      }
    } catch (IOException unreadable) {
      length = 0;
      return file.exists() ? "cannot be read" : "is not a file";
    }
    return length > Snapshot.MAX_FILE_BYTES ? Snapshot.TOO_LARGE : "";
  }

  String text() {
    return new String(bytes, 0, length, UTF_8);
  }

  /** Whether a text of {@link #text} would be written back as the same bytes. */
  boolean isEncodingOf(String text) {
    if (text.indexOf('\uFFFD') < 0) {
      return true;
    }
    byte[] encoded = text.getBytes(UTF_8);
    return Arrays.equals(encoded, 0, encoded.length, bytes, 0, length);
  }

  long hash() {
    return ContentHash.of(bytes, length);
  }

  /** It skips ahead by the word's length wherever it meets a byte that the word lacks. */
  boolean contains(String word) {
    byte[] wanted = word.getBytes(UTF_8);
    boolean[] inWord = new boolean[256];
    for (byte one : wanted) {
      inWord[one & 0xff] = true;
    }
    int last = wanted.length - 1;
    for (int end = last;
        last >= 0 && end < length;
        end += inWord[bytes[end] & 0xff] ? 1 : wanted.length) {
      if (bytes[end] == wanted[last]
          && bytes[end - last] == wanted[0]
          && Arrays.equals(bytes, end - last, end + 1, wanted, 0, wanted.length)) {
        return true;
      }
    }
    return last < 0;
  }
}
