package dev.goplex.editors;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;

/** An open document, with its editor's own URI and version. */
public record Document(String uri, String languageId, int version, String text) {
  public Document with(int newVersion, String newText) {
    return new Document(uri, languageId, newVersion, newText);
  }

  /**
   * Whether both documents have the same text and language, so that gopls would treat them alike.
   */
  boolean hasSameContent(Document other) {
    return text.equals(other.text) && languageId.equals(other.languageId);
  }

  /** The parameters of {@code didOpen}. */
  public ObjectNode opening() {
    return Json.object(
        "textDocument",
        Json.object("uri", uri, "languageId", languageId, "version", version, "text", text));
  }
}
