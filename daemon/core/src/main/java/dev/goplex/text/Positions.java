package dev.goplex.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * Single conversions between offsets and LSP's positions. For many in one text, keep its {@link
 * Lines}.
 */
public final class Positions {
  private Positions() {}

  /** See {@link Lines#offset}. */
  public static int offset(String text, JsonNode position) {
    return new Lines(text).offset(position);
  }

  public static ObjectNode position(String text, int offset) {
    return new Lines(text).position(offset);
  }

  public static ObjectNode range(String text, int start, int end) {
    return new Lines(text).range(start, end);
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
