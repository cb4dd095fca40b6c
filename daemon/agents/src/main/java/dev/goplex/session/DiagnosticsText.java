package dev.goplex.session;

import static java.util.stream.Collectors.joining;

import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The text of gopls's {@code go_diagnostics}, taken apart by file and put together again. */
public final class DiagnosticsText {
  public static final String NONE = "No diagnostics.";

  private static final Pattern HEADING =
      Pattern.compile("(?md)^File `(.*)` has the following diagnostics:\n");

  /**
   * Matches one diagnostic. Its message continues on lines that begin with a tab, and a fix's diff
   * may follow.
   */
  private static final Pattern DIAGNOSTIC =
      Pattern.compile(
          "(?md)^(\\d+):(\\d+)-\\d+:\\d+: \\[(Error|Warning|Information|Hint)] (.*(?:\n\t.*){0,20})$");

  /**
   * One diagnostic, on one line of text.
   *
   * @param line from 1
   * @param character from 0, in UTF-16
   */
  public record CompileError(Path file, int line, int character, String message) {}

  private DiagnosticsText() {}

  /** The text for a file that has one error. */
  public static String of(Path file, int line, int character, String message) {
    return "File `%s` has the following diagnostics:\n%d:%d-%2$d:%3$d: [Error] %4$s\n\n"
        .formatted(file, line, character, message);
  }

  /**
   * What the text says of each file, heading included.
   *
   * @throws UnreadableAnswer if the text has another form
   */
  public static Map<Path, String> byFile(String text) {
    List<MatchResult> headings = HEADING.matcher(text).results().toList();
    if (headings.isEmpty() ? !text.equals(NONE) : headings.get(0).start() > 0) {
      throw new UnreadableAnswer("go_diagnostics", text);
    }
    Map<Path, String> blocks = new LinkedHashMap<>();
    for (int i = 0; i < headings.size(); i++) {
      int end = i + 1 < headings.size() ? headings.get(i + 1).start() : text.length();
      if (!DIAGNOSTIC.matcher(text).region(headings.get(i).end(), end).lookingAt()) {
        throw new UnreadableAnswer("go_diagnostics", text.substring(headings.get(i).end(), end));
      }
      blocks.put(Path.of(headings.get(i).group(1)), text.substring(headings.get(i).start(), end));
    }
    return blocks;
  }

  /** The text for these files, in gopls's order. */
  public static String join(Map<Path, String> blocks) {
    return blocks.isEmpty()
        ? NONE
        : blocks.entrySet().stream()
            .sorted(Comparator.comparing(block -> FileUris.of(block.getKey())))
            .map(Map.Entry::getValue)
            .collect(joining());
  }

  public static List<CompileError> errors(String text) {
    return parse(byFile(text), true);
  }

  /**
   * With {@code errors}, the errors. Otherwise the analyzers' warnings and information, without
   * their hints on style.
   */
  public static List<CompileError> parse(Map<Path, String> blocks, boolean errors) {
    return blocks.entrySet().stream()
        .flatMap(
            block ->
                DIAGNOSTIC
                    .matcher(block.getValue())
                    .results()
                    .filter(
                        found ->
                            found.group(3).equals("Error") == errors
                                && !found.group(3).equals("Hint"))
                    .map(
                        found ->
                            new CompileError(
                                block.getKey(),
                                Integer.parseInt(found.group(1)) + 1,
                                Integer.parseInt(found.group(2)),
                                found.group(4).replaceAll("\\s*\n\\s*", " "))))
        .toList();
  }
}
