package dev.goplex.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Inspects the JSON text of an answer for signs that it must not be reused. */
public final class AnswerText {
  private static final Pattern MISSING =
      Pattern.compile(
          "could not import ([^\\s\\\\]+)|missing go\\.sum entry|module lookup disabled");

  private AnswerText() {}

  /**
   * Whether a result has {@code isError} set. gopls and goplex both write that member last, so only
   * the end of the text is searched.
   */
  public static boolean isError(byte[] answer) {
    int tail = Math.min(answer.length, 64);
    // Inside a JSON string these quotes would be escaped.
    return new String(answer, answer.length - tail, tail, ISO_8859_1).contains("\"isError\":true");
  }

  /**
   * Whether an answer reports a missing module that is not local. A download could supply that
   * module without changing any watched file.
   */
  static boolean reportsMissingModule(byte[] answer, Set<String> localModules) {
    String text = new String(answer, ISO_8859_1);
    if (!text.contains("could not import ")
        && !text.contains("go.sum entry")
        && !text.contains("lookup disabled")) {
      return false;
    }
    return MISSING
        .matcher(text)
        .results()
        .map(found -> Objects.toString(found.group(1), "") + "/")
        .anyMatch(path -> localModules.stream().noneMatch(module -> path.startsWith(module + "/")));
  }
}
