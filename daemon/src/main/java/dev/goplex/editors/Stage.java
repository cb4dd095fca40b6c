package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.text.ContentChanges;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The documents that gopls has open on one link, under version numbers that are the daemon's own.
 */
final class Stage {
  /** What showing a view took. */
  enum Move {
    NONE,
    /** The editor whose view was shown has changed it. */
    EDIT,
    /** Another editor's view has taken its place. */
    SWAP
  }

  private final BiConsumer<String, JsonNode> gopls;
  private final Map<Path, Integer> versions = new HashMap<>();
  private View shown = View.EMPTY;
  private @Nullable Editor owner;
  private @Nullable Path lastTouched;
  private int lastVersion;

  /** {@code gopls} sends a notification. */
  Stage(BiConsumer<String, JsonNode> gopls) {
    this.gopls = gopls;
  }

  Move show(Editor editor, View view) {
    boolean swap = !editor.equals(owner);
    int before = lastVersion;
    View old = shown;
    shown = view;
    owner = editor;
    if (view.equals(old)) {
      return Move.NONE;
    }
    old.documents()
        .forEach(
            (path, document) -> {
              if (view.get(path) == null) {
                versions.remove(path);
                lastVersion++;
                lastTouched = null;
                gopls.accept(
                    "textDocument/didClose",
                    Json.object("textDocument", Json.object("uri", document.uri())));
              }
            });
    // gopls diagnoses the last change first, and a view ends with the document being edited.
    view.documents().forEach((path, document) -> show(path, old.get(path), document, swap));
    return lastVersion == before ? Move.NONE : swap ? Move.SWAP : Move.EDIT;
  }

  boolean shows(View view) {
    return view.equals(shown) || view.looksLike(shown);
  }

  /** The version under which gopls knows a file; 0, as gopls has it, if it is not open. */
  int version(Path path) {
    return versions.getOrDefault(path, 0);
  }

  /** The editor that was served last. */
  @Nullable Editor owner() {
    return owner;
  }

  /** The document that the last notification opened or changed. */
  @Nullable Path lastTouched() {
    return lastTouched;
  }

  private void show(Path path, @Nullable Document old, Document document, boolean swap) {
    if (old != null && old.looksLike(document)) {
      return;
    }
    versions.put(path, ++lastVersion);
    lastTouched = path;
    if (old == null || swap || !old.languageId().equals(document.languageId())) {
      // Opening again replaces the text, and draws no warning about editing a generated file.
      gopls.accept("textDocument/didOpen", document.with(lastVersion, document.text()).opening());
    } else {
      gopls.accept(
          "textDocument/didChange",
          Json.object(
              "textDocument", Json.object("uri", document.uri(), "version", lastVersion),
              "contentChanges", List.of(ContentChanges.between(old.text(), document.text()))));
    }
  }
}
