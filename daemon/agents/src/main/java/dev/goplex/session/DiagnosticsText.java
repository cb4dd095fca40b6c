package dev.goplex.session;

import static java.util.Objects.requireNonNull;

import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads and writes the text of gopls's {@code go_diagnostics}. */
public final class DiagnosticsText {
  public static final String NONE = "No diagnostics.";

  private static final String FIX = "\nFix:\n";

  private static final Pattern HEADING =
      Pattern.compile("(?md)^File `(.*)` has the following diagnostics:\n");
  private static final Pattern START =
      Pattern.compile(
          "(?md)^(\\d{1,9}):(\\d{1,9})-(\\d{1,9}):(\\d{1,9}): \\[(Error|Warning|Information|Hint)] ");

  /**
   * An error of gopls's or of the go command's, on one line of text.
   *
   * @param line from 1
   * @param character from 0, in UTF-16
   */
  public record CompileError(Path file, int line, int character, String message) {
    public CompileError withMessage(String other) {
      return new CompileError(file, line, character, other);
    }

    public Path folder() {
      return requireNonNull(file.getParent());
    }
  }

  private DiagnosticsText() {}

  /**
   * The diagnostics in a text, in its order.
   *
   * @throws UnreadableAnswer if the text has another form
   */
  public static List<Diagnostic> parse(String text) {
    List<Diagnostic> all = new ArrayList<>();
    if (!text.equals(NONE)) {
      forEachPart(
          HEADING,
          text,
          (heading, block) ->
              forEachPart(
                  START,
                  withoutLastLineFeed(block),
                  (start, rest) ->
                      all.add(read(Path.of(heading.group(1)), start, withoutLastLineFeed(rest)))));
    }
    return all;
  }

  /** The distinct errors among diagnostics. gopls repeats some for each variant of a package. */
  public static List<CompileError> errors(Collection<Diagnostic> diagnostics) {
    return diagnostics.stream()
        .filter(Diagnostic::isError)
        .map(Diagnostic::onOneLine)
        .distinct()
        .toList();
  }

  /** The text that gopls would give for these diagnostics. */
  public static String format(Collection<Diagnostic> diagnostics) {
    Map<String, StringBuilder> byUri = new TreeMap<>();
    for (Diagnostic one : diagnostics) {
      byUri
          .computeIfAbsent(
              FileUris.of(one.file()),
              first ->
                  new StringBuilder("File `" + one.file() + "` has the following diagnostics:\n"))
          .append(
              one.line() + ":" + one.character() + "-" + one.endLine() + ":" + one.endCharacter())
          .append(": [" + one.severity().label() + "] " + one.message())
          .append(one.fix().isEmpty() ? "\n" : FIX + one.fix() + "\n");
    }
    return byUri.isEmpty() ? NONE : String.join("\n", byUri.values()) + "\n";
  }

  private static Diagnostic read(Path file, MatchResult start, String rest) {
    int fix = rest.indexOf(FIX);
    return new Diagnostic(
        file,
        Integer.parseInt(start.group(1)),
        Integer.parseInt(start.group(2)),
        Integer.parseInt(start.group(3)),
        Integer.parseInt(start.group(4)),
        Diagnostic.Severity.valueOf(start.group(5).toUpperCase(Locale.ROOT)),
        fix < 0 ? rest : rest.substring(0, fix),
        fix < 0 ? "" : rest.substring(fix + FIX.length()));
  }

  /** Gives each match of a pattern, with the text up to the next. The text must begin with one. */
  private static void forEachPart(
      Pattern opening, String text, BiConsumer<MatchResult, String> action) {
    List<MatchResult> starts = opening.matcher(text).results().toList();
    if (starts.isEmpty() || starts.get(0).start() > 0) {
      throw new UnreadableAnswer("go_diagnostics", text);
    }
    for (int i = 0; i < starts.size(); i++) {
      action.accept(
          starts.get(i),
          text.substring(
              starts.get(i).end(),
              i + 1 < starts.size() ? starts.get(i + 1).start() : text.length()));
    }
  }

  private static String withoutLastLineFeed(String text) {
    return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
  }
}
