package dev.goplex.editors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of an editor's open documents. The document that changed last comes last.
 */
public final class View {
  public static final View EMPTY = new View(Map.of());

  private final Map<Path, Document> documents;

  private View(Map<Path, Document> documents) {
    this.documents = documents;
  }

  /** The path that a URI names, in the editor's spelling; null if it names no file. */
  public static @Nullable Path pathOf(JsonNode holder) {
    return FileUris.toPath(holder.path("uri").asText());
  }

  /** This view with a document opened or replaced. A null document closes the file. */
  public View with(Path path, @Nullable Document document) {
    Map<Path, Document> changed = new LinkedHashMap<>(documents);
    changed.remove(path);
    if (document != null) {
      changed.put(path, document);
    }
    return new View(changed);
  }

  public @Nullable Document get(@Nullable Path path) {
    return path == null ? null : documents.get(path);
  }

  public Map<Path, Document> documents() {
    return Collections.unmodifiableMap(documents);
  }

  /**
   * Whether both views have the same files with the same text and language, so that gopls would
   * treat them alike.
   */
  boolean hasSameContent(View other) {
    return documents.size() == other.documents.size()
        && documents.entrySet().stream()
            .allMatch(
                entry -> {
                  Document theirs = other.documents.get(entry.getKey());
                  return theirs != null && theirs.hasSameContent(entry.getValue());
                });
  }

  /**
   * Replaces the daemon's document versions with the editor's, in every {@code WorkspaceEdit}
   * within a JSON tree. The tree is changed in place.
   */
  JsonNode withEditorVersions(JsonNode tree) {
    for (JsonNode changes : tree.findValues("documentChanges")) {
      for (JsonNode change : changes) {
        if (change.get("textDocument") instanceof ObjectNode target) {
          Document document = get(pathOf(target));
          if (document != null) {
            target.put("version", document.version());
          }
        }
      }
    }
    return tree;
  }

  /** The same for JSON text, which is parsed only if it can hold an edit. */
  byte[] withEditorVersions(byte[] json) {
    return new String(json, ISO_8859_1).contains("\"documentChanges\"")
        ? Json.bytes(withEditorVersions(Json.parse(json)))
        : json;
  }
}
