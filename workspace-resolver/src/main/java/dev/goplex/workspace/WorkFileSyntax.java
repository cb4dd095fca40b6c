package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.StringTokenizer;

/**
 * Detects the syntax errors in a {@code go.work} that can hide one of its {@code use} lines. A
 * module must not count as left out of a broken file, because the go command fails in every module
 * below that file.
 */
final class WorkFileSyntax {
  private static final List<String> DIRECTIVES =
      List.of("go", "toolchain", "godebug", "use", "replace");

  private WorkFileSyntax() {}

  /** Whether the go command is sure to refuse the file. */
  static boolean isBroken(Path workFile) {
    try (InputStream in = new FileInputStream(workFile.toFile())) {
      return isBroken(new String(in.readNBytes(ModFile.MAX_BYTES), UTF_8));
    } catch (IOException unreadable) {
      return true;
    }
  }

  private static boolean isBroken(String text) {
    String block = null;
    for (String whole : text.split("\n", -1)) {
      int comment = whole.indexOf("//");
      String line = (comment < 0 ? whole : whole.substring(0, comment)).strip();
      StringTokenizer words = new StringTokenizer(line, " \t()");
      if (block != null && line.equals(")")) {
        block = null;
      } else if (!line.isEmpty()) {
        String directive = block != null ? block : words.hasMoreTokens() ? words.nextToken() : "";
        boolean plain = !line.contains("\"") && !line.contains("`") && !line.contains("(");
        if (!DIRECTIVES.contains(directive)
            || (directive.equals("use") && plain && words.countTokens() != 1)) {
          return true;
        }
        block = line.endsWith("(") ? directive : block;
      }
    }
    return block != null;
  }
}
