package dev.goplex.setup;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds where keys and values lie in a valid text. Parsers tell where things start at best, and a
 * splice needs their ends too.
 */
record TextLocator(String text, Syntax syntax) {
  /** A key with its value. Only TOML has keys of several names. */
  record Member(List<String> key, int start, int valueStart, int end) {}

  static boolean startsWith(List<String> path, List<String> prefix) {
    return path.size() >= prefix.size() && path.subList(0, prefix.size()).equals(prefix);
  }

  /** The first place from here on that is neither white space nor comment. */
  int skip(int from) {
    int at = from;
    while (at < text.length()) {
      int next = Character.isWhitespace(text.charAt(at)) ? at + 1 : syntax.endOfComment(text, at);
      if (next == at) {
        break;
      }
      at = next;
    }
    return at;
  }

  Member member(int start) {
    int keyEnd = start;
    int at = start;
    while (text.charAt(at) != ':' && text.charAt(at) != '=') {
      keyEnd = endOfToken(at);
      at = skip(keyEnd);
    }
    int value = skip(at + 1);
    return new Member(syntax.key(text.substring(start, keyEnd)), start, value, endOfValue(value));
  }

  /** The members of the braces that open here. */
  List<Member> members(int open) {
    List<Member> members = new ArrayList<>();
    int at = skip(open + 1);
    while (text.charAt(at) != '}') {
      Member member = member(at);
      members.add(member);
      int comma = commaAfter(member);
      at = skip(comma < 0 ? member.end() : comma + 1);
    }
    return members;
  }

  /** Negative if there is none. */
  int commaAfter(Member member) {
    int next = skip(member.end());
    return text.startsWith(",", next) ? next : -1;
  }

  int endOfValue(int start) {
    if ("{[\"'".indexOf(text.charAt(start)) < 0) {
      // A TOML date may hold a space.
      int end = start;
      while (end < text.length() && ",]}#/\r\n".indexOf(text.charAt(end)) < 0) {
        end++;
      }
      return start + text.substring(start, end).stripTrailing().length();
    }
    int depth = 0;
    int at = start;
    do {
      at = skip(at);
      char c = text.charAt(at);
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      at = endOfToken(at);
    } while (depth > 0);
    return at;
  }

  /** The end of the string, or else of the one character, that starts here. */
  private int endOfToken(int start) {
    char quote = text.charAt(start);
    if (quote != '"' && quote != '\'') {
      return start + 1;
    }
    String single = String.valueOf(quote);
    String fence = text.startsWith(single.repeat(3), start) ? single.repeat(3) : single;
    int at = start + fence.length();
    while (!text.startsWith(fence, at)) {
      at += text.charAt(at) == '\\' && quote == '"' ? 2 : 1;
    }
    // A multi-line string may end in quotes of its own.
    while (fence.length() > 1 && text.startsWith(fence, at + 1)) {
      at++;
    }
    return at + fence.length();
  }
}
