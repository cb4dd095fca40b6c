package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** LSP's values in few words. Columns count UTF-16 units, as Java's strings do. */
public final class Lsp {
  private Lsp() {}

  public static String uri(Path path) {
    String uri = path.toUri().toString();
    return uri.endsWith("/") ? uri.substring(0, uri.length() - 1) : uri;
  }

  /** The path that a URI spells, however it is escaped. Links are not followed. */
  public static Path path(String uri) {
    return Path.of(URI.create(uri).getPath());
  }

  public static JsonNode folders(List<Path> folders) {
    return Json.of(
        folders.stream()
            .map(folder -> Json.object("uri", uri(folder), "name", folder.getFileName()))
            .toList());
  }

  public static ObjectNode position(int line, int character) {
    return Json.object("line", line, "character", character);
  }

  /** The position of an offset in a text. */
  public static ObjectNode position(String text, int offset) {
    String before = text.substring(0, offset);
    int line = (int) before.chars().filter(unit -> unit == '\n').count();
    return position(line, offset - (before.lastIndexOf('\n') + 1));
  }

  public static ObjectNode range(String text, int start, int end) {
    return Json.object("start", position(text, start), "end", position(text, end));
  }

  /** The text after one {@code TextEdit}. */
  public static String edited(String text, JsonNode range, String newText) {
    return text.substring(0, offset(text, range.path("start")))
        + newText
        + text.substring(offset(text, range.path("end")));
  }

  /** The text after a list of {@code TextEdit}s, whose ranges are all in the old text. */
  public static String edited(String text, JsonNode edits) {
    List<JsonNode> inOrder =
        edits
            .valueStream()
            .sorted(Comparator.comparingInt(edit -> offset(text, edit.at("/range/start"))))
            .toList();
    StringBuilder result = new StringBuilder(text);
    for (int i = inOrder.size() - 1; i >= 0; i--) {
      JsonNode edit = inOrder.get(i);
      result.replace(
          offset(text, edit.at("/range/start")),
          offset(text, edit.at("/range/end")),
          edit.path("newText").asText());
    }
    return result.toString();
  }

  public static int offset(String text, JsonNode position) {
    int start = 0;
    for (int line = 0; line < position.path("line").asInt(); line++) {
      start = text.indexOf('\n', start) + 1;
    }
    return start + position.path("character").asInt();
  }

  /** The offset of the first occurrence, which must exist. */
  static int find(String text, String part) {
    int offset = text.indexOf(part);
    if (offset < 0) {
      throw new AssertionError("no \"" + part + "\" in:\n" + text);
    }
    return offset;
  }
}
