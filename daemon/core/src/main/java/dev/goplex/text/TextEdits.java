package dev.goplex.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** LSP's edits to documents. */
public final class TextEdits {
  private TextEdits() {}

  /**
   * Applies edits whose ranges all refer to the original text. Edits at the same position keep
   * their order.
   */
  public static String apply(String text, JsonNode edits) {
    Lines lines = new Lines(text);
    List<JsonNode> ordered =
        edits
            .valueStream()
            .sorted(Comparator.comparingInt(edit -> lines.offset(edit.at("/range/start"))))
            .toList();
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (JsonNode edit : ordered) {
      int start = Math.max(copied, lines.offset(edit.at("/range/start")));
      result.append(text, copied, start).append(edit.path("newText").asText());
      copied = Math.max(start, lines.offset(edit.at("/range/end")));
    }
    return result.append(text, copied, text.length()).toString();
  }

  /** The edits of a workspace edit, by file; empty if it also creates, renames or deletes files. */
  public static Map<Path, JsonNode> byFile(JsonNode workspaceEdit) {
    Map<String, JsonNode> byUri = new TreeMap<>();
    workspaceEdit.path("changes").forEachEntry(byUri::put);
    for (JsonNode change : workspaceEdit.path("documentChanges")) {
      if (change.has("kind")) {
        return Map.of();
      }
      byUri.merge(
          change.at("/textDocument/uri").asText(),
          change.path("edits"),
          (some, more) ->
              Json.array(Stream.concat(some.valueStream(), more.valueStream()).toList()));
    }
    Map<Path, JsonNode> byFile = new TreeMap<>();
    byUri.forEach(
        (uri, edits) ->
            Optional.ofNullable(FileUris.toPath(uri)).ifPresent(file -> byFile.put(file, edits)));
    return byFile;
  }
}
