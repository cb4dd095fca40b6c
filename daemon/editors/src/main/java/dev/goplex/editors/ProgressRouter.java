package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.rpc.Json;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Forwards gopls's work-done progress to the editors that it concerns, under the tokens that those
 * editors know.
 */
final class ProgressRouter {
  private static final String TOKEN = "workDoneToken";

  /**
   * One operation in progress, from its {@code begin} to its {@code end}.
   *
   * @param owner the editor whose request caused the operation; null if it concerns all editors
   * @param token the token by which editors know the operation
   * @param lastSend for each editor, a future that completes when the latest message has been sent.
   *     Messages wait for the editor's answer to {@code window/workDoneProgress/create}, and are
   *     dropped if the editor refuses.
   */
  private record Report(
      @Nullable Editor owner,
      JsonNode token,
      JsonNode begin,
      Set<Editor> audience,
      Map<Editor, CompletableFuture<?>> lastSend) {}

  private final EditorKey key;
  private final Map<JsonNode, Work> requestsByToken = new HashMap<>();
  private final Map<JsonNode, Report> open = new HashMap<>();
  private long lastTokenNumber;

  ProgressRouter(EditorKey key) {
    this.key = key;
  }

  /**
   * A request's parameters with the editor's {@code workDoneToken} replaced by a unique one,
   * because two editors may pick the same token.
   */
  JsonNode withUniqueToken(Work work) {
    if (!(work.params instanceof ObjectNode params) || !params.hasNonNull(TOKEN)) {
      return work.params;
    }
    JsonNode token = TextNode.valueOf("goplex-" + ++lastTokenNumber);
    requestsByToken.put(token, work);
    work.reply.whenComplete((result, error) -> requestsByToken.remove(token));
    return Json.object().<ObjectNode>setAll(params).set(TOKEN, token);
  }

  /**
   * Starts a report. If the token came with a request, the report goes to that request's editor.
   * Otherwise it goes to {@code owner}, or to {@code audience} if there is no owner.
   */
  void begin(JsonNode token, JsonNode value, @Nullable Editor owner, Collection<Editor> audience) {
    Work work = requestsByToken.get(token);
    if (work != null) {
      Report report =
          new Report(
              work.editor, work.params.path(TOKEN), value, Set.of(work.editor), new HashMap<>());
      open.put(token, report);
      send(work.editor, report, value);
      return;
    }
    Report report = new Report(owner, token, value, new HashSet<>(), new HashMap<>());
    open.put(token, report);
    (owner == null ? audience : List.of(owner)).forEach(editor -> addToAudience(editor, report));
  }

  void update(JsonNode token, JsonNode value) {
    Report report =
        value.path("kind").asText().equals("end") ? open.remove(token) : open.get(token);
    if (report != null) {
      report.audience.forEach(editor -> send(editor, report, value));
    }
  }

  /**
   * Sends an editor that has just joined the open reports that concern all editors, such as the one
   * about a workspace that fails to load.
   */
  void replay(Editor editor) {
    open.values().stream()
        .filter(report -> report.owner == null)
        .forEach(report -> addToAudience(editor, report));
  }

  /**
   * Ends the shared reports in an editor that leaves the session, because it will get no more
   * updates of them.
   */
  void dismiss(Editor editor) {
    for (Report report : open.values()) {
      if (report.owner == null && report.audience.remove(editor)) {
        end(editor, report);
        report.lastSend.remove(editor);
      }
    }
  }

  boolean isLoading() {
    return open.values().stream()
        .anyMatch(report -> GoplsPhrase.FIRST_LOAD.isIn(report.begin.path("title").asText()));
  }

  void endAll() {
    open.values().forEach(report -> report.audience.forEach(editor -> end(editor, report)));
    open.clear();
  }

  /** gopls's token for one of an editor's own reports. */
  Optional<JsonNode> goplsTokenOf(Editor editor, JsonNode token) {
    return open.entrySet().stream()
        .filter(
            entry -> editor.equals(entry.getValue().owner) && entry.getValue().token.equals(token))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private void end(Editor editor, Report report) {
    if (key.supportsProgress()) {
      send(editor, report, Json.object("kind", "end"));
    }
  }

  private void addToAudience(Editor editor, Report report) {
    report.audience.add(editor);
    if (key.supportsProgress()) {
      report.lastSend.put(
          editor, editor.ask("window/workDoneProgress/create", Json.object("token", report.token)));
    }
    send(editor, report, report.begin);
  }

  private void send(Editor editor, Report report, JsonNode value) {
    String kind = value.path("kind").asText();
    if (key.supportsProgress()) {
      JsonNode params = Json.object("token", report.token, "value", value);
      CompletableFuture<?> before = report.lastSend.getOrDefault(editor, completedFuture(null));
      report.lastSend.put(editor, before.thenRun(() -> editor.tell("$/progress", params)));
    } else if (!kind.equals("report")) {
      // gopls, too, falls back on messages for a client that does not support progress.
      editor.show(kind.equals("begin") ? Editor.LOG : Editor.INFO, value.path("message").asText());
    }
  }
}
