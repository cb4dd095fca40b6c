package dev.goplex.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** What an answer's text says about whether it can be relied on later. */
public final class AnswerText {
  private static final Pattern MISSING =
      Pattern.compile(
          "could not import ([^\\s\\\\]+)|missing go\\.sum entry|module lookup disabled");

  private AnswerText() {}

  /** gopls and goplex both write the mark last, so a large answer need not be searched. */
  public static boolean isError(byte[] answer) {
    int tail = Math.min(answer.length, 64);
    // Inside a JSON string these quotes would be escaped.
    return new String(answer, answer.length - tail, tail, ISO_8859_1).contains("\"isError\":true");
  }

  /** Whether it reports a module that a download, which changes no file here, could supply. */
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
