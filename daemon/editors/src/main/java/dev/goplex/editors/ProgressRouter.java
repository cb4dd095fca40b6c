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
 * Takes gopls's reports of progress to the editors that they concern, under tokens that those know.
 */
final class ProgressRouter {
  private static final String TOKEN = "workDoneToken";

  /**
   * @param owner the editor whose request it belongs to; null if it concerns all
   * @param token the token that editors know it by
   * @param told for each editor that was asked to create the token, the last thing to be sent; it
   *     waits for the editor's answer, and fails if that is a refusal
   */
  private record Report(
      @Nullable Editor owner,
      JsonNode token,
      JsonNode begin,
      Set<Editor> audience,
      Map<Editor, CompletableFuture<?>> told) {}

  private final EditorKey key;
  private final Map<JsonNode, Work> claimed = new HashMap<>();
  private final Map<JsonNode, Report> open = new HashMap<>();
  private long lastClaim;

  ProgressRouter(EditorKey key) {
    this.key = key;
  }

  /**
   * A request's parameters, with the editor's own token replaced: two editors may pick the same.
   */
  JsonNode claim(Work work) {
    if (!(work.params instanceof ObjectNode params) || !params.hasNonNull(TOKEN)) {
      return work.params;
    }
    JsonNode token = TextNode.valueOf("goplex-" + ++lastClaim);
    claimed.put(token, work);
    work.reply.whenComplete((result, error) -> claimed.remove(token));
    return Json.object().<ObjectNode>setAll(params).set(TOKEN, token);
  }

  /**
   * Starts a report, for the request that claimed its token, else for {@code owner}, else for
   * {@code audience}.
   */
  void begin(JsonNode token, JsonNode value, @Nullable Editor owner, Collection<Editor> audience) {
    Work work = claimed.get(token);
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
    (owner == null ? audience : List.of(owner)).forEach(editor -> admit(editor, report));
  }

  void update(JsonNode token, JsonNode value) {
    Report report =
        value.path("kind").asText().equals("end") ? open.remove(token) : open.get(token);
    if (report != null) {
      report.audience.forEach(editor -> send(editor, report, value));
    }
  }

  /** Shows a late joiner what is under way for all, such as a workspace that will not load. */
  void replay(Editor editor) {
    open.values().stream()
        .filter(report -> report.owner == null)
        .forEach(report -> admit(editor, report));
  }

  /** Ends the reports that an editor sees, since it will hear no more of them. */
  void dismiss(Editor editor) {
    for (Report report : open.values()) {
      if (report.owner == null && report.audience.remove(editor)) {
        end(editor, report);
        report.told.remove(editor);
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
  Optional<JsonNode> owned(Editor editor, JsonNode token) {
    return open.entrySet().stream()
        .filter(
            entry -> editor.equals(entry.getValue().owner) && entry.getValue().token.equals(token))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private void end(Editor editor, Report report) {
    if (key.takesProgress()) {
      send(editor, report, Json.object("kind", "end"));
    }
  }

  private void admit(Editor editor, Report report) {
    report.audience.add(editor);
    if (key.takesProgress()) {
      report.told.put(
          editor, editor.ask("window/workDoneProgress/create", Json.object("token", report.token)));
    }
    send(editor, report, report.begin);
  }

  private void send(Editor editor, Report report, JsonNode value) {
    String kind = value.path("kind").asText();
    if (key.takesProgress()) {
      JsonNode params = Json.object("token", report.token, "value", value);
      CompletableFuture<?> before = report.told.getOrDefault(editor, completedFuture(null));
      report.told.put(editor, before.thenRun(() -> editor.tell("$/progress", params)));
    } else if (!kind.equals("report")) {
      // What gopls does for a client without the capability.
      editor.show(kind.equals("begin") ? Editor.LOG : Editor.INFO, value.path("message").asText());
    }
  }
}
