package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The diagnostics that one editor has been sent, and the view and disk state for which they were
 * computed.
 */
final class SentDiagnostics {
  private static final JsonNode NONE = Json.array(List.of());

  private record Sent(JsonNode diagnostics, @Nullable Document document) {}

  private final Editor editor;
  private final Map<Path, Sent> sent = new HashMap<>();
  private @Nullable View settledView;
  private @Nullable Object settledDisk;

  SentDiagnostics(Editor editor) {
    this.editor = editor;
  }

  /**
   * Whether the sent diagnostics are final for the editor's current view and the disk state that
   * the token {@code disk} identifies.
   */
  boolean areSettled(Object disk) {
    return editor.view.equals(settledView) && disk.equals(settledDisk);
  }

  void markSettled(Object disk) {
    settledView = editor.view;
    settledDisk = disk;
  }

  /**
   * Records that the editor shows diagnostics from an earlier daemon for a file, so that the next
   * {@link #showAll} replaces them.
   */
  void inherit(Path path) {
    sent.putIfAbsent(path, new Sent(MissingNode.getInstance(), null));
    settledDisk = null;
  }

  /**
   * Given the diagnostics of all files, sends those that the editor lacks, and clears those that
   * are gone.
   */
  void showAll(Map<Path, JsonNode> all) {
    Set<Path> paths = new LinkedHashSet<>(editor.view.documents().keySet());
    paths.addAll(sent.keySet());
    paths.addAll(all.keySet());
    paths.forEach(path -> show(path, all.getOrDefault(path, NONE)));
  }

  /**
   * Publishes a file's diagnostics if they have changed. Like gopls, it also publishes unchanged
   * diagnostics after each open, change, save and close, which is why documents are compared by
   * identity.
   */
  @SuppressWarnings("ReferenceEquality")
  void show(Path path, JsonNode diagnostics) {
    Document document = editor.view.get(path);
    Sent before = sent.getOrDefault(path, new Sent(NONE, null));
    if (before.document == document && before.diagnostics.equals(diagnostics)) {
      return;
    }
    ObjectNode params = Json.object("uri", document == null ? FileUris.of(path) : document.uri());
    if (document != null) {
      params.put("version", document.version());
    }
    editor.tell("textDocument/publishDiagnostics", params.set("diagnostics", diagnostics));
    if (document == null && diagnostics.isEmpty()) {
      sent.remove(path);
    } else {
      sent.put(path, new Sent(diagnostics, document));
    }
  }
}
