package dev.goplex.bridge;

import dev.goplex.wire.Heading;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.PlainJson;
import dev.goplex.wire.Publication;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the progress reports, registrations and diagnostics that a daemon or private gopls has
 * sent an editor, to clean up when another daemon takes over. The next daemon knows nothing of
 * them. It would never end the progress bars, would register gopls's ids a second time, and would
 * leave stale diagnostics on files that have been fixed.
 */
final class EditorCleanup {
  private static final String PROGRESS = "$/progress";
  private static final String DIAGNOSTICS = "textDocument/publishDiagnostics";
  private static final String UNREGISTER = "client/unregisterCapability";

  /** The misspelling is LSP's. */
  private static final String UNREGISTERED = "unregisterations";

  /**
   * Notifications that are frequent or large, so that they are read only as far as the method name.
   */
  static final Set<String> NOTIFICATIONS = Set.of(PROGRESS, DIAGNOSTICS, "window/logMessage");

  private final Set<Object> reports = new LinkedHashSet<>();
  private final Map<String, Object> registrations = new LinkedHashMap<>();
  private final Set<String> diagnosed = new LinkedHashSet<>();
  private int requests;

  /** Takes note of a request or notification on its way to the editor. */
  void note(byte[] message) throws IOException {
    switch (Heading.of(message, NOTIFICATIONS).method()) {
      case PROGRESS -> progress(params(message));
      case DIAGNOSTICS -> published(Publication.of(message));
      case "client/registerCapability" -> {
        for (Object added : PlainJson.list(params(message).get("registrations"))) {
          String id = PlainJson.text(PlainJson.at(added, "id"));
          registrations.put(
              id, PlainJson.of("id", id, "method", PlainJson.text(PlainJson.at(added, "method"))));
        }
      }
      case UNREGISTER -> {
        for (Object gone : PlainJson.list(params(message).get(UNREGISTERED))) {
          registrations.remove(PlainJson.text(PlainJson.at(gone, "id")));
        }
      }
      default -> {}
    }
  }

  /**
   * The messages that end the progress reports and undo the registrations. A daemon's request ids
   * lie far above the ids used here, so the daemon drops the editor's response.
   */
  List<byte[]> clear() {
    List<byte[]> messages = new ArrayList<>();
    for (Object token : reports) {
      Object end = PlainJson.of("token", token, "value", PlainJson.of("kind", "end"));
      messages.add(JsonRpc.notification(PROGRESS, PlainJson.bytes(end)));
    }
    if (!registrations.isEmpty()) {
      Object all = PlainJson.of(UNREGISTERED, new ArrayList<>(registrations.values()));
      messages.add(JsonRpc.request(++requests, UNREGISTER, PlainJson.bytes(all)));
    }
    reports.clear();
    registrations.clear();
    return messages;
  }

  /**
   * The notification that tells the next daemon which files have diagnostics; null if none has.
   * Only that daemon can tell which diagnostics still hold. Clearing them all in the meantime would
   * tell the editor that broken code is correct.
   */
  byte @Nullable [] inheritedDiagnostics() {
    return diagnosed.isEmpty()
        ? null
        : JsonRpc.notification(
            Publication.INHERITED,
            PlainJson.bytes(PlainJson.of("uris", new ArrayList<>(diagnosed))));
  }

  private void published(Publication publication) {
    if (publication.withdraws()) {
      diagnosed.remove(publication.uri());
    } else {
      diagnosed.add(publication.uri());
    }
  }

  private void progress(Map<String, Object> params) {
    Object token = params.get("token");
    String kind = PlainJson.text(PlainJson.at(params, "value", "kind"));
    if (token != null && kind.equals("begin")) {
      reports.add(token);
    } else if (kind.equals("end")) {
      reports.remove(token);
    }
  }

  private static Map<String, Object> params(byte[] message) throws IOException {
    return PlainJson.object(PlainJson.at(PlainJson.parse(message), "params"));
  }
}
