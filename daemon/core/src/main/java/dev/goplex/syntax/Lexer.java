package dev.goplex.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Splits Go source into tokens and comments. It accepts any text. */
final class Lexer {
  private static final List<String> LONG_MARKS =
      List.of("...", "<-", ":=", "++", "--", "==", "!=", "<=", ">=");

  /** The keywords after which Go inserts no semicolon at the end of a line. */
  private static final Set<String> CONTINUING =
      Set.of(
          "case chan const default defer else for func go goto if import interface map package range select struct switch type var"
              .split(" ", -1));

  private static final Set<String> AFTER_HEADER = Set.of("const", "func", "type", "var");

  final List<Token> tokens = new ArrayList<>();
  final List<Token> comments = new ArrayList<>();

  private final String text;
  private int at;

  Lexer(String text) {
    this(text, false);
  }

  private Lexer(String text, boolean headerOnly) {
    this.text = text;
    while (at < text.length() && !(headerOnly && isPastHeader())) {
      next();
    }
    endLine();
  }

  /** Where the package clause and the imports end. The rest of the text is not read. */
  static int endOfHeader(String text) {
    return new Lexer(text, true).at;
  }

  private boolean isPastHeader() {
    Token last = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
    if (last != null && last.isWord() && AFTER_HEADER.contains(last.text())) {
      at = last.start();
      return true;
    }
    return last != null && !tokens.get(0).is("package");
  }

  private void next() {
    int start = at;
    char c = text.charAt(at++);
    if (c == '\n') {
      endLine();
    } else if (c <= ' ' || c == '\uFEFF') {
      return;
    } else if (isWordPart(c)) {
      boolean number = Character.isDigit(c);
      while (at < text.length()
          && (isWordPart(text.charAt(at)) || (number && text.charAt(at) == '.'))) {
        at++;
      }
      add(number ? Token.Kind.NUMBER : Token.Kind.WORD, start);
    } else if (text.startsWith("//", start) || text.startsWith("/*", start)) {
      boolean block = text.charAt(at++) == '*';
      int end = text.indexOf(block ? "*/" : "\n", at);
      at = end < 0 ? text.length() : block ? end + 2 : end;
      comments.add(new Token(Token.Kind.COMMENT, start, at, ""));
      if (block && text.substring(start, at).indexOf('\n') >= 0) {
        endLine();
      }
    } else if (c == '"' || c == '\'' || c == '`') {
      while (at < text.length() && text.charAt(at) != c && (c == '`' || text.charAt(at) != '\n')) {
        at += c != '`' && text.charAt(at) == '\\' ? 2 : 1;
      }
      at = Math.min(text.length(), at < text.length() && text.charAt(at) == c ? at + 1 : at);
      add(Token.Kind.QUOTED, start);
    } else {
      for (String mark : LONG_MARKS) {
        at = mark.charAt(0) == c && text.startsWith(mark, start) ? start + mark.length() : at;
      }
      add(Token.Kind.MARK, start);
    }
  }

  private void add(Token.Kind kind, int start) {
    tokens.add(new Token(kind, start, at, text.substring(start, at)));
  }

  private void endLine() {
    Token last = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
    if (last != null
        && (last.kind() == Token.Kind.MARK
            ? last.closes() || last.is("++") || last.is("--")
            : !CONTINUING.contains(last.text()))) {
      tokens.add(new Token(Token.Kind.MARK, last.end(), last.end(), ";"));
    }
  }

  private static boolean isWordPart(char c) {
    return c == '_' || Character.isLetterOrDigit(c) || Character.isSurrogate(c);
  }
}
