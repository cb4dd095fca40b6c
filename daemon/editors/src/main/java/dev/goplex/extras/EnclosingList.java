package dev.goplex.extras;

import dev.goplex.syntax.Token;
import dev.goplex.syntax.Tokens;

/** Finds the bracketed list, such as a call's arguments, that contains a token. */
final class EnclosingList {
  private EnclosingList() {}

  /** The index of the innermost bracket that is open before a token; -1 if there is none. */
  static int around(Tokens tokens, int index) {
    int at = index - 1;
    while (at >= 0 && !isOpener(tokens.get(at))) {
      at = Math.min(at, tokens.partner(at)) - 1;
    }
    return at;
  }

  /** The index of the name before a bracket, past any type arguments. */
  static int nameBefore(Tokens tokens, int bracket) {
    return tokens.get(bracket - 1).is("]") ? tokens.partner(bracket - 1) - 1 : bracket - 1;
  }

  private static boolean isOpener(Token token) {
    return token.is("(") || token.is("[") || token.is("{");
  }
}
