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
  private static final Pattern ERROR =
      Pattern.compile("(?md)^(\\d+):\\d+-\\d+:\\d+: \\[Error] (.*)$");

  /** A compile error, whose line counts from 1. */
  public record CompileError(Path file, int line, String message) {}

  private DiagnosticsText() {}

  /** What the text says of each file, heading included. */
  public static Map<Path, String> byFile(String text) {
    List<MatchResult> headings = HEADING.matcher(text).results().toList();
    Map<Path, String> blocks = new LinkedHashMap<>();
    for (int i = 0; i < headings.size(); i++) {
      int end = i + 1 < headings.size() ? headings.get(i + 1).start() : text.length();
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
    return byFile(text).entrySet().stream()
        .flatMap(
            block ->
                ERROR
                    .matcher(block.getValue())
                    .results()
                    .map(
                        found ->
                            new CompileError(
                                block.getKey(),
                                Integer.parseInt(found.group(1)) + 1,
                                found.group(2))))
        .toList();
  }
}
