package dev.goplex.remote;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts a client's paths into the text of a tool's answer. Source text stays as it is: fenced
 * blocks, the bodies of diffs, the lines that references quote, and literals in diagnostics.
 */
final class AnswerPaths {
  private static final Pattern HUNK =
      Pattern.compile("@@ -\\d+(?:,(\\d{1,9}))? \\+\\d+(?:,(\\d{1,9}))? @@");
  private static final Pattern DIAGNOSTIC = Pattern.compile("\\d+:\\d+-\\d+:\\d+: \\[");
  private static final String QUOTED_LINE = ", which has content `";
  private static final String NAME_CHAR = "[\\p{L}\\p{N}_@~+-]";

  /** The server's folders with the client's, without a last slash. */
  private final Map<String, String> folders = new HashMap<>();

  private final Pattern folder;

  AnswerPaths(PathMap paths) {
    paths
        .mappings()
        .forEach(mapping -> folders.putIfAbsent(prefix(mapping.remote()), prefix(mapping.local())));
    String longestFirst =
        folders.keySet().stream()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .map(prefix -> prefix.isEmpty() ? "(?=/" + NAME_CHAR + ")" : Pattern.quote(prefix))
            .collect(joining("|"));
    folder =
        Pattern.compile(
            "(?:(?<=file://)|(?<![./]|%1$s))(?:%2$s)(?!\\.?%1$s)"
                .formatted(NAME_CHAR, longestFirst));
  }

  String toClient(String answer) {
    if (folders.isEmpty()) {
      return answer;
    }
    String[] lines = answer.split("\n", -1);
    for (int at = 0; at < lines.length; at++) {
      Matcher hunk = HUNK.matcher(lines[at]);
      if (lines[at].startsWith("```")) {
        at = endOfFence(lines, at);
      } else if (hunk.lookingAt()) {
        at = endOfHunk(lines, at, count(hunk.group(1)), count(hunk.group(2)));
      } else {
        lines[at] = translateLine(lines[at]);
      }
    }
    return String.join("\n", lines);
  }

  private String translateLine(String line) {
    int quoted = line.indexOf(QUOTED_LINE);
    boolean diagnostic = DIAGNOSTIC.matcher(line).lookingAt();
    StringBuilder out = new StringBuilder();
    Matcher found = folder.matcher(line);
    int scanned = 0;
    char quote = 0;
    while (found.find() && (quoted < 0 || found.start() < quoted)) {
      for (; diagnostic && scanned < found.start(); scanned++) {
        char c = line.charAt(scanned);
        if (c == '\\' && quote == '"') {
          scanned++;
        } else if (c == quote) {
          quote = 0;
        } else if (quote == 0 && (c == '"' || c == '`')) {
          quote = c;
        }
      }
      if (quote == 0) {
        found.appendReplacement(
            out, Matcher.quoteReplacement(requireNonNull(folders.get(found.group()))));
      }
    }
    return found.appendTail(out).toString();
  }

  private static int endOfFence(String[] lines, int start) {
    int at = start + 1;
    while (at < lines.length && !lines[at].equals("```")) {
      at++;
    }
    return at;
  }

  /**
   * The index of a diff hunk's last line. It is found from the hunk's line counts, because a
   * removed line that starts with two dashes looks like the next file's header.
   */
  private static int endOfHunk(String[] lines, int start, int oldLines, int newLines) {
    int at = start;
    int left = oldLines + newLines;
    while (left > 0 && at + 1 < lines.length && !lines[at + 1].isEmpty()) {
      switch (lines[at + 1].charAt(0)) {
        case ' ' -> left -= 2;
        case '-', '+' -> left--;
        case '\\' -> {}
        default -> {
          return at;
        }
      }
      at++;
    }
    return at;
  }

  private static int count(@Nullable String digits) {
    return digits == null ? 1 : Integer.parseInt(digits);
  }

  private static String prefix(Path folder) {
    return folder.getParent() == null ? "" : folder.toString();
  }
}
