package dev.goplex.syntax;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A run of a file's tokens, from index {@code from} up to but not including {@code to}. The methods
 * take and return indexes that are relative to {@code from}.
 */
public record Span(Tokens tokens, int from, int to) {
  public boolean isEmpty() {
    return to <= from;
  }

  public int length() {
    return Math.max(0, to - from);
  }

  /** The token at an index; an empty token if the index is outside the span. */
  public Token at(int index) {
    return tokens.get(index >= 0 && index < length() ? from + index : -1);
  }

  public Token last() {
    return at(length() - 1);
  }

  public Span skip(int count) {
    return new Span(tokens, Math.min(to, from + count), to);
  }

  public Span take(int count) {
    return new Span(tokens, from, Math.min(to, from + count));
  }

  /**
   * The index after the token at {@code index}. If that token opens a bracket, this is the index
   * after the closing bracket.
   */
  public int after(int index) {
    return Math.max(index, tokens.partner(from + index) - from) + 1;
  }

  /** The tokens between the opening bracket at an index and its closing bracket. */
  public Span inside(int index) {
    int partner = tokens.partner(from + index);
    return new Span(
        tokens,
        from + index + 1,
        Math.min(
            to,
            tokens.get(partner).closes() && tokens.partner(partner) == from + index
                ? partner
                : partner + 1));
  }

  /** The parts between separators that stand outside all brackets. None is empty. */
  public List<Span> split(String separator) {
    List<Span> parts = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < length(); i = after(i)) {
      if (at(i).is(separator) || tokens.startsDeclaration(from + i)) {
        parts.add(take(i).skip(start));
        start = at(i).is(separator) ? i + 1 : i;
      }
    }
    parts.add(skip(start));
    parts.removeIf(Span::isEmpty);
    return parts;
  }

  /**
   * The index of the first token with this text outside all brackets; the span's length if there is
   * none.
   */
  public int find(String text) {
    int index = 0;
    while (index < length() && !at(index).is(text)) {
      index = after(index);
    }
    return Math.min(index, length());
  }

  public int start() {
    return tokens.get(from).start();
  }

  public int end() {
    return isEmpty() ? start() : last().end();
  }

  /** The text as it is written. */
  public String source() {
    return tokens.text.substring(start(), end());
  }

  /** The text on one line, without comments. */
  public String line() {
    return line(index -> at(index).text());
  }

  /**
   * As {@link #line()}, with each token replaced by the text that {@code spelling} gives for its
   * index.
   */
  public String line(IntFunction<String> spelling) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < length(); i++) {
      if ((at(i).is(",") || at(i).is(";")) && at(i + 1).closes()) {
        continue;
      }
      boolean apart = i > 0 && at(i).start() > at(i - 1).end();
      boolean hugged = at(i - 1).is("(") || at(i - 1).is("[") || at(i).is(")") || at(i).is("]");
      line.append(apart && !hugged ? " " : "").append(spelling.apply(i));
    }
    return line.toString();
  }

  /** The doc comment: the comments directly above the span, with no blank line in between. */
  public String doc() {
    int previous = from == 0 ? 0 : tokens.get(from - 1).end();
    int first = start();
    int last = -1;
    int found =
        Collections.binarySearch(tokens.comments, at(0), Comparator.comparingInt(Token::start));
    for (int i = -found - 2; i >= 0 && tokens.comments.get(i).start() >= previous; i--) {
      Token comment = tokens.comments.get(i);
      boolean trailing = from > 0 && countLineFeeds(previous, comment.start()) == 0;
      if (trailing || countLineFeeds(comment.end(), first) > 1) {
        break;
      }
      first = comment.start();
      last = Math.max(last, comment.end());
    }
    return last < 0
        ? ""
        : tokens.text.substring(first, last).lines().map(Span::unindent).collect(joining("\n"));
  }

  /** The {@code //} comment after the span on its last line, with a leading space; else empty. */
  public String trailingComment() {
    int feed = tokens.text.indexOf('\n', end());
    String rest = tokens.text.substring(end(), feed < 0 ? tokens.text.length() : feed).strip();
    return rest.startsWith("//") ? " " + rest : "";
  }

  /** The offset at which the span ends, including its trailing comment if it has one. */
  public int endOfLine() {
    String comment = trailingComment().strip();
    return tokens.text.indexOf(comment, end()) + comment.length();
  }

  private long countLineFeeds(int start, int end) {
    return tokens.text.substring(start, end).chars().filter(c -> c == '\n').count();
  }

  private static String unindent(String line) {
    return line.stripLeading().startsWith("//") ? line.stripLeading() : line;
  }
}
