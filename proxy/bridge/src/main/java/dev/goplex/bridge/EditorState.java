package dev.goplex.bridge;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the notifications that an editor sends its private gopls, so that they can be replayed if a
 * daemon takes over. No daemon is there to send checkpoints, so this class itself drops each
 * notification that a later one supersedes.
 */
final class EditorState {
  /** Past this, nothing is kept any more. */
  static final int MAX_BYTES = 32 << 20;

  /** The notifications that concern no document. */
  private final List<byte[]> general = new ArrayList<>();

  /** By URI: the message that opened the document, then those that followed. */
  private final Map<String, List<byte[]>> documents = new LinkedHashMap<>();

  private long bytes;
  private boolean initialized;
  private boolean overflowed;

  /** Takes a notification that builds state. */
  void add(String method, byte[] message) throws IOException {
    if (overflowed) {
      return;
    }
    initialized |= method.equals("initialized");
    if (method.startsWith("textDocument/did")) {
      addToDocument(method, message);
    } else {
      keep(general, message);
    }
    if (bytes > MAX_BYTES) {
      overflowed = true;
      general.clear();
      documents.clear();
    }
  }

  /**
   * Whether the editor has sent {@code initialized}, and the size limit has never been exceeded.
   */
  boolean isComplete() {
    return initialized && !overflowed;
  }

  List<byte[]> messages() {
    List<byte[]> messages = new ArrayList<>(general);
    for (List<byte[]> document : documents.values()) {
      messages.addAll(document);
    }
    return messages;
  }

  private void addToDocument(String method, byte[] message) throws IOException {
    Object params = PlainJson.at(PlainJson.parse(message), "params");
    String uri = PlainJson.text(PlainJson.at(params, "textDocument", "uri"));
    boolean opens = method.equals("textDocument/didOpen");
    List<byte[]> history = documents.get(uri);
    if (history != null && (opens || method.equals("textDocument/didClose"))) {
      drop(history);
      documents.remove(uri);
    } else if (history != null) {
      if (replacesWholeText(params)) {
        drop(history.subList(1, history.size()));
      }
      keep(history, message);
    }
    if (opens) {
      List<byte[]> begun = new ArrayList<>();
      keep(begun, message);
      documents.put(uri, begun);
    }
  }

  private static boolean replacesWholeText(@Nullable Object params) {
    List<?> changes = PlainJson.list(PlainJson.at(params, "contentChanges"));
    return !changes.isEmpty() && !(PlainJson.at(changes.get(0), "range") instanceof Map);
  }

  private void keep(List<byte[]> messages, byte[] message) {
    messages.add(message);
    bytes += message.length;
  }

  private void drop(List<byte[]> messages) {
    for (byte[] message : messages) {
      bytes -= message.length;
    }
    messages.clear();
  }
}
