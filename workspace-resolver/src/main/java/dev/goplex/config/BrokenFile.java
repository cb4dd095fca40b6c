package dev.goplex.config;

import java.nio.file.Path;

/**
 * A settings file that cannot be read. The message names the file and, if it is known, the line.
 */
final class BrokenFile extends Exception {
  BrokenFile(Path file, int line, String problem) {
    super("%s%s: %.300s".formatted(file, line > 0 ? ":" + line : "", problem));
  }
}
