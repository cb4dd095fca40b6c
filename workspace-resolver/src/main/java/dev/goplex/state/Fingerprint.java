package dev.goplex.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.TimeUnit;

/** A stable 64-bit hash (FNV-1a) for names. It is no secret, and needs no security provider. */
public final class Fingerprint {
  private Fingerprint() {}

  public static long of(String text) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : text.getBytes(UTF_8)) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    return hash;
  }

  /** Changes when a file is replaced or rewritten. */
  public static String ofFile(Path file) {
    try {
      BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
      long modified = found.lastModifiedTime().to(TimeUnit.NANOSECONDS);
      return file + " " + found.fileKey() + " " + found.size() + " " + modified;
    } catch (IOException missing) {
      return file + " missing";
    }
  }
}
