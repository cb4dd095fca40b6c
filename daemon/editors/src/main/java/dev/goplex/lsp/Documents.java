package dev.goplex.lsp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.editors.Document;
import dev.goplex.editors.View;
import dev.goplex.loop.Failure;
import dev.goplex.text.ContentChanges;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The documents that an editor has open, with the text that it last sent. */
final class Documents {
  private static final int MAX_DOCUMENTS = 10_000;
  private static final long MAX_CHARS = 256 << 20;

  private View view = View.EMPTY;
  private long chars;

  View view() {
    return view;
  }

  long chars() {
    return chars;
  }

  /**
   * Applies {@code didOpen}, {@code didChange}, {@code didSave} or {@code didClose}.
   *
   * @return the document's path; null if its URI names no file, in which case gopls would ignore
   *     the message too
   * @throws Failure if the message is invalid or exceeds a limit; nothing is changed then
   */
  @Nullable Path apply(String method, JsonNode params) {
    JsonNode target = params.path("textDocument");
    if (!target.path("uri").isTextual()) {
      throw new Failure("it names no textDocument.uri");
    }
    Path path = View.pathOf(target);
    if (path == null) {
      return null;
    }
    Document old = view.get(path);
    Document next =
        switch (method) {
          case "textDocument/didOpen" -> opened(target);
          case "textDocument/didChange" -> changed(old, target, params.path("contentChanges"));
          case "textDocument/didSave" -> old == null ? null : old.with(old.version(), old.text());
          default -> null;
        };
    long total = chars + length(next) - length(old);
    if (total > MAX_CHARS
        || (old == null && next != null && view.documents().size() == MAX_DOCUMENTS)) {
      throw new Failure("an editor may have at most 10,000 documents and 256 MB of text open");
    }
    chars = total;
    view = view.with(path, next);
    return path;
  }

  private static Document opened(JsonNode item) {
    if (!item.path("text").isTextual()) {
      throw new Failure("it has no text");
    }
    return new Document(
        item.path("uri").asText(),
        item.path("languageId").asText(),
        item.path("version").asInt(),
        item.path("text").asText());
  }

  private static Document changed(@Nullable Document old, JsonNode target, JsonNode changes) {
    if (old == null) {
      throw new Failure("the document is not open");
    }
    return old.with(
        target.path("version").asInt(old.version()), ContentChanges.apply(old.text(), changes));
  }

  private static int length(@Nullable Document document) {
    return document == null ? 0 : document.text().length();
  }
}
