package dev.goplex.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.rpc.Json;
import java.util.Arrays;

/**
 * Where the lines of a text start, so that each conversion between an offset and a position is a
 * search and not a scan. As for gopls, only a line feed ends a line. Lines count from 0.
 */
@Internal
public final class Lines {
  private final String text;
  private final int[] starts;

  public Lines(String text) {
    this.text = text;
    int[] found = new int[64];
    int count = 1;
    for (int feed = text.indexOf('\n'); feed >= 0; feed = text.indexOf('\n', feed + 1)) {
      found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
      found[count++] = feed + 1;
    }
    starts = Arrays.copyOf(found, count);
  }

  /** The line that an offset lies on. */
  public int lineOf(int offset) {
    int found = Arrays.binarySearch(starts, Math.max(0, offset));
    return found >= 0 ? found : -found - 2;
  }

  public int start(int line) {
    return starts[line];
  }

  /** The offset of a line's feed, or of the end of the text. */
  public int end(int line) {
    return line + 1 < starts.length ? starts[line + 1] - 1 : text.length();
  }

  /**
   * The offset of an LSP position. A character beyond the end of its line means the end of that
   * line, as LSP specifies.
   *
   * @throws Failure if the text has no such line
   */
  public int offset(JsonNode position) {
    int line = position.path("line").asInt(-1);
    int character = position.path("character").asInt(-1);
    if (line < 0 || character < 0) {
      throw new Failure("a position needs a line and a character, neither of them negative");
    }
    if (line == starts.length && character == 0) {
      // Editors address the end of the text as the start of the line after it.
      return text.length();
    }
    if (line >= starts.length) {
      throw new Failure(
          "line " + line + " is outside the document, whose last is " + (starts.length - 1));
    }
    int start = start(line);
    int end = end(line);
    if (character > end - start) {
      return end > start && text.startsWith("\r\n", end - 1) ? end - 1 : end;
    }
    return Positions.wholeCharacter(text, start + character);
  }

  public ObjectNode position(int offset) {
    int line = lineOf(offset);
    return Json.object("line", line, "character", offset - start(line));
  }

  public ObjectNode range(int start, int end) {
    return Json.object("start", position(start), "end", position(end));
  }
}
