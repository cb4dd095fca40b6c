package dev.goplex.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.wire.Limits;
import java.util.Arrays;

/** The {@code contentChanges} of LSP's {@code didChange}. */
public final class ContentChanges {
  private ContentChanges() {}

  /**
   * The text after the changes, each of which applies to the result of the one before.
   *
   * @throws Failure naming the first change that does not fit
   */
  public static String apply(String text, JsonNode changes) {
    if (!changes.isArray()) {
      throw new Failure("contentChanges must be an array");
    }
    String result = text;
    for (JsonNode change : changes) {
      if (!change.path("text").isTextual()) {
        throw new Failure("a change has no text");
      }
      String inserted = change.path("text").asText();
      JsonNode range = change.path("range");
      if (!range.isObject()) {
        result = inserted;
        continue;
      }
      int start = Positions.offset(result, range.path("start"));
      int end = Positions.offset(result, range.path("end"));
      if (end < start) {
        throw new Failure("the range of a change ends before it starts");
      }
      if ((long) result.length() + inserted.length() > Limits.MESSAGE_BYTES) {
        throw new Failure("the document would be larger than the limit of 64 MB");
      }
      result = new StringBuilder(result).replace(start, end, inserted).toString();
    }
    return result;
  }

  /** The one change that turns a text into another, and leaves their common start and end alone. */
  public static ObjectNode between(String before, String after) {
    int shorter = Math.min(before.length(), after.length());
    int head = Arrays.mismatch(before.toCharArray(), after.toCharArray());
    head = head < 0 ? shorter : head;
    head = Math.min(Positions.wholeCharacter(before, head), Positions.wholeCharacter(after, head));
    int tail = shorter - head;
    // A pure insertion or deletion, as nearly every keystroke is, needs no search.
    if (!before.regionMatches(before.length() - tail, after, after.length() - tail, tail)) {
      tail = 0;
      while (before.charAt(before.length() - tail - 1) == after.charAt(after.length() - tail - 1)) {
        tail++;
      }
    }
    if (tail > 0 && Character.isLowSurrogate(before.charAt(before.length() - tail))) {
      tail--;
    }
    return Json.object(
        "range", Positions.range(before, head, before.length() - tail),
        "text", after.substring(head, after.length() - tail));
  }
}
