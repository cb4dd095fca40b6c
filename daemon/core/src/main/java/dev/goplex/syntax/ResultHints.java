package dev.goplex.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses a new function's results from how its caller treats them, where gopls can only say {@code
 * any}.
 */
final class ResultHints {
  private static final Pattern UNKNOWN = Pattern.compile("\\) (any|\\(any(, any)+\\))$");

  private ResultHints() {}

  /**
   * Replaces the {@code any} results of a signature with guessed types, if the call at this offset
   * is assigned with {@code :=}.
   */
  static String refine(String signature, GoFile caller, int offset) {
    Matcher unknown = UNKNOWN.matcher(signature);
    Tokens tokens = caller.tokens;
    int assignment = tokens.indexAt(offset) - 1;
    if (!unknown.find() || !tokens.get(assignment).is(":=")) {
      return signature;
    }
    Span function = caller.around(offset).map(Declaration::whole).orElse(tokens.all());
    Deque<String> results = new ArrayDeque<>();
    for (int i = assignment - 1; i == assignment - 1 || tokens.get(i + 1).is(","); i -= 2) {
      results.addFirst(typeOf(tokens.get(i).text(), function));
    }
    String list = String.join(", ", results);
    return signature.substring(0, unknown.start())
        + ") "
        + (results.size() > 1 ? "(" + list + ")" : list);
  }

  private static String typeOf(String variable, Span function) {
    if (variable.equals("err") || variable.equals("ok")) {
      return variable.equals("ok") ? "bool" : "error";
    }
    return operands(variable, function, "==", "!=")
        .flatMap(
            other ->
                other.isWord()
                    ? Stream.concat(Stream.of(other), operands(other.text(), function, ":=", "="))
                    : Stream.of(other))
        .map(ResultHints::typeOfLiteral)
        .filter(type -> !type.isEmpty())
        .findFirst()
        .orElse("any");
  }

  /**
   * The right operands in {@code variable operator x}, for either operator, where {@code x} is a
   * single token.
   */
  private static Stream<Token> operands(
      String variable, Span function, String operator, String other) {
    return IntStream.range(0, function.length())
        .filter(
            i ->
                function.at(i).is(variable)
                    && !function.at(i - 1).is(".")
                    && !function.at(i - 1).is(","))
        .filter(i -> function.at(i + 1).is(operator) || function.at(i + 1).is(other))
        .filter(i -> List.of(";", "{", ")", "|", "&").contains(function.at(i + 3).text()))
        .mapToObj(i -> function.at(i + 2));
  }

  private static String typeOfLiteral(Token token) {
    return switch (token.kind()) {
      case NUMBER -> token.text().contains(".") ? "float64" : "int";
      case QUOTED -> token.text().startsWith("'") ? "rune" : "string";
      default -> token.is("true") || token.is("false") ? "bool" : "";
    };
  }
}
