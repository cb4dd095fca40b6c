package dev.goplex.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;

/**
 * Converts between offsets in a string and LSP's positions. As for gopls, only a line feed ends a
 * line.
 */
public final class Positions {
  private Positions() {}

  /**
   * The offset of a position. A character beyond the end of its line means the end of that line, as
   * LSP specifies.
   *
   * @throws Failure if the text has no such line
   */
  public static int offset(String text, JsonNode position) {
    int line = position.path("line").asInt(-1);
    int character = position.path("character").asInt(-1);
    if (line < 0 || character < 0) {
      throw new Failure("a position needs a line and a character, neither of them negative");
    }
    int start = 0;
    for (int passed = 0; passed < line; passed++) {
      start = text.indexOf('\n', start) + 1;
      if (start == 0 && passed == line - 1 && character == 0) {
        // Editors address the end of the text as the start of the line after it.
        return text.length();
      }
      if (start == 0) {
        throw new Failure("line " + line + " is outside the document, whose last is " + passed);
      }
    }
    int feed = text.indexOf('\n', start);
    int end = feed < 0 ? text.length() : feed;
    if (character > end - start) {
      return feed > start && text.charAt(feed - 1) == '\r' ? feed - 1 : end;
    }
    return wholeCharacter(text, start + character);
  }

  public static ObjectNode position(String text, int offset) {
    int line = 0;
    int start = 0;
    for (int feed = text.indexOf('\n');
        feed >= 0 && feed < offset;
        feed = text.indexOf('\n', start)) {
      line++;
      start = feed + 1;
    }
    return Json.object("line", line, "character", offset - start);
  }

  public static ObjectNode range(String text, int start, int end) {
    return Json.object("start", position(text, start), "end", position(text, end));
  }

  /** Moves an offset that would split a surrogate pair to the pair's start. */
  static int wholeCharacter(String text, int offset) {
    boolean inside =
        offset > 0
            && offset < text.length()
            && Character.isSurrogatePair(text.charAt(offset - 1), text.charAt(offset));
    return inside ? offset - 1 : offset;
  }
}
