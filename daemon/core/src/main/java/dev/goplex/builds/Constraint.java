package dev.goplex.builds;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The condition in a file's {@code //go:build} line, or else in its {@code // +build} lines. */
final class Constraint {
  private static final String GO_BUILD = "//go:build";
  private static final String PLUS_BUILD = "// +build";
  private static final Pattern WORD = Pattern.compile("&&|\\|\\||[\\p{L}\\p{N}_.]+|\\S");

  /** The go command refuses an expression of more than 1,000 terms. */
  private static final int MAX_WORDS = 4000;

  private static final int MAX_DEPTH = 100;

  private final List<String> words;

  /** {@code lines} are the constraint lines of a file, in either syntax. */
  Constraint(String lines) {
    String expression =
        lines
            .lines()
            .filter(line -> line.startsWith(GO_BUILD))
            .map(line -> line.substring(GO_BUILD.length()))
            .findFirst()
            .orElseGet(() -> fromPlusBuild(lines));
    words = WORD.matcher(expression).results().limit(MAX_WORDS).map(MatchResult::group).toList();
  }

  /** The tags that it mentions, in order. */
  List<String> tags() {
    return words.stream().filter(Constraint::isTag).distinct().toList();
  }

  boolean isEmpty() {
    return words.isEmpty();
  }

  /** Whether it is just this tag. */
  boolean is(String tag) {
    return words.stream().filter(word -> !word.matches("[()]")).toList().equals(List.of(tag));
  }

  /**
   * Whether the constraint is satisfied when {@code isSet} tells which tags are set. A malformed
   * constraint is never satisfied.
   */
  boolean holds(Predicate<String> isSet) {
    if (words.isEmpty()) {
      return true;
    }
    Evaluation evaluation = new Evaluation(isSet);
    return evaluation.parseOr(0) && !evaluation.malformed && evaluation.at == words.size();
  }

  /** In the old syntax a space means "or", and a comma or another line means "and". */
  private static String fromPlusBuild(String lines) {
    return lines
        .lines()
        .filter(line -> line.startsWith(PLUS_BUILD))
        .map(line -> line.substring(PLUS_BUILD.length()).strip())
        .map(terms -> terms.isEmpty() ? "ignore" : terms)
        .map(terms -> "(" + terms.replaceAll("\\s+", "||").replace(",", "&&") + ")")
        .collect(joining("&&"));
  }

  private static boolean isTag(String word) {
    return !word.isEmpty() && (Character.isLetterOrDigit(word.charAt(0)) || word.charAt(0) == '_');
  }

  /** One pass over the words, by recursive descent. */
  private final class Evaluation {
    private final Predicate<String> isSet;
    int at;
    boolean malformed;

    Evaluation(Predicate<String> isSet) {
      this.isSet = isSet;
    }

    boolean parseOr(int depth) {
      boolean value = parseAnd(depth);
      while (skip("||")) {
        value |= parseAnd(depth);
      }
      return value;
    }

    private boolean parseAnd(int depth) {
      boolean value = parseTerm(depth);
      while (skip("&&")) {
        value &= parseTerm(depth);
      }
      return value;
    }

    private boolean parseTerm(int depth) {
      boolean negated = skip("!");
      if (depth < MAX_DEPTH && skip("(")) {
        boolean value = parseOr(depth + 1);
        malformed |= !skip(")");
        return value != negated;
      }
      if (at < words.size() && isTag(words.get(at))) {
        return isSet.test(words.get(at++)) != negated;
      }
      malformed = true;
      return false;
    }

    private boolean skip(String word) {
      boolean found = at < words.size() && words.get(at).equals(word);
      at += found ? 1 : 0;
      return found;
    }
  }
}
