package dev.goplex.coverage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Failure;
import dev.goplex.session.ToolAnswer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Implements the argument {@code limit}, which goplex adds to gopls's tools. Without that argument
 * an answer is never cut.
 */
final class AnswerLimit {
  private static final int MOST_BYTES = 4 << 20;
  private static final int NOTE_BYTES = 160;

  /**
   * Patterns that match once for each entry of an answer, by the noun that is used to count the
   * entries.
   */
  private static final Map<String, Pattern> ENTRIES =
      Map.of(
          "references", Pattern.compile("(?m)^Located in the file: "),
          "matches", Pattern.compile("(?m)^\t\\S+ \\(\\w+ in `"),
          "diagnostics", Pattern.compile("(?m)^\\d+:\\d+-\\d+:\\d+: \\["));

  private AnswerLimit() {}

  static int check(JsonNode limit) {
    if (!limit.canConvertToExactIntegral()
        || limit.asDouble() < 1
        || limit.asDouble() > MOST_BYTES) {
      throw new Failure("the argument \"limit\" must be a whole number from 1 to " + MOST_BYTES);
    }
    return limit.asInt();
  }

  /**
   * Cuts an answer at the end of a line, and says how much was cut. A rename's diff that is too
   * long becomes an error instead, because applying part of it would break the build.
   */
  static ToolAnswer apply(ToolAnswer answer, int limit) {
    String text = String.join("\n", answer.parts());
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length <= Math.max(limit, NOTE_BYTES)) {
      return answer;
    }
    if (text.startsWith(SymbolCalls.RENAME_HEADING)) {
      return ToolAnswer.error(
          "the diff takes %d bytes, more than the limit of %d; raise limit, or use go_rename"
              .formatted(bytes.length, limit));
    }
    int end = Math.max(0, limit - NOTE_BYTES);
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    String kept = new String(bytes, 0, end, UTF_8);
    String rest = text.substring(kept.length());
    String counts =
        ENTRIES.entrySet().stream()
            .filter(kind -> kind.getValue().matcher(rest).find())
            .map(kind -> kind.getValue().matcher(rest).results().count() + " more " + kind.getKey())
            .findFirst()
            .orElse(rest.lines().count() + " more lines");
    return ToolAnswer.of(
        List.of(
            kept
                + "[cut at the limit of %d bytes: %s, of %d bytes in all; raise limit to see them]\n"
                    .formatted(limit, counts, bytes.length)),
        answer.isError());
  }
}
