package dev.goplex.bridge;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The notifications that would bring a daemon to where an editor stands with its private gopls. No
 * daemon is there to shorten them, so those that a later one makes needless are dropped here.
 */
final class EditorState {
  /** Past this, nothing is kept any more. */
  static final int MAX_BYTES = 32 << 20;

  /** Those that concern no document. */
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

  /** Whether the editor has finished opening the conversation, and nothing has been lost since. */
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
