package dev.goplex.extras;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import dev.goplex.text.Positions;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a completion from deleting more than the identifier at the cursor. gopls repairs broken
 * code before it parses it, and may return ranges in the repaired text. For example, in {@code
 * f(t., val)} it makes the completion {@code value} replace {@code al)}.
 */
final class NarrowCompletion implements Extra {

  @Override
  public Option option() {
    return Option.NARROW_COMPLETION;
  }

  @Override
  public boolean mayApply(GoFileRequest fileRequest, byte[] answer) {
    JsonNode range = fileRequest.method.equals(COMPLETION) ? firstRange(answer) : null;
    if (range == null || range.path("start").equals(range.path("end"))) {
      return false;
    }
    String text = fileRequest.openText();
    return text == null || isWide(text, fileRequest.cursor(text), range);
  }

  @Override
  public Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer) {
    String text = fileRequest.text(fileRequest.path);
    return narrow(text, fileRequest.cursor(text), answer) ? Optional.of(answer) : Optional.empty();
  }

  /** The range that the first item replaces. gopls gives all items of an answer the same range. */
  static @Nullable JsonNode firstRange(byte[] answer) {
    int edit = TextScan.find(answer, "\"textEdit\":{", 0);
    if (edit < 0) {
      return null;
    }
    int start = TextScan.find(answer, "{\"start\":", edit);
    int end = start < 0 ? -1 : TextScan.find(answer, "}}", start) + 2;
    String replace = ",\"replace\":";
    if (end > start
        && end + replace.length() < answer.length
        && new String(answer, end, replace.length(), UTF_8).equals(replace)) {
      start = end + replace.length();
      end = TextScan.find(answer, "}}", start) + 2;
    }
    return end > start ? Json.parse(Arrays.copyOfRange(answer, start, end)) : null;
  }

  static boolean isWide(String text, int cursor, JsonNode range) {
    return Positions.offset(text, range.path("start")) < TextScan.wordStart(text, cursor)
        || Positions.offset(text, range.path("end")) > TextScan.wordEnd(text, cursor);
  }

  /** Narrows the edits of an answer in place; true if any has changed. */
  static boolean narrow(String text, int cursor, JsonNode answer) {
    if (TextScan.lineBefore(text, cursor).chars().filter(c -> c == '"').count() % 2 == 1) {
      // The cursor is in a string. A segment of an import path is replaced whole, and need not be
      // an identifier.
      return false;
    }
    boolean changed = false;
    for (JsonNode item : answer.isArray() ? answer : answer.path("items")) {
      if (item.get("textEdit") instanceof ObjectNode edit) {
        changed |= narrowEdit(text, cursor, edit);
      }
    }
    return changed;
  }

  private static boolean narrowEdit(String text, int cursor, ObjectNode edit) {
    String name = edit.has("replace") ? "replace" : "range";
    JsonNode range = edit.path(name);
    if (!isWide(text, cursor, range)) {
      return false;
    }
    int start = Positions.offset(text, range.path("start"));
    int wordStart = TextScan.wordStart(text, cursor);
    // Text that the item inserts again is not lost, so it may stay in the range: "package main"
    // replaces "package ".
    boolean rewritten =
        start < wordStart
            && edit.path("newText").asText().startsWith(text.substring(start, wordStart));
    int from = rewritten ? start : wordStart;
    if (edit.has("insert")) {
      edit.set("insert", Positions.range(text, from, cursor));
    }
    edit.set(name, Positions.range(text, from, TextScan.wordEnd(text, cursor)));
    return !range.equals(edit.path(name));
  }
}
