package dev.goplex.editors;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives the editors whose diagnostics are out of date a turn on the stage, when that disturbs
 * nobody.
 */
final class DiagnosticsScheduler {
  private static final Duration PERIOD = Duration.ofMillis(200);

  /** After this long, gopls is made to diagnose for an editor although others are busy. */
  private static final Duration STARVED = Duration.ofSeconds(3);

  private static final class Wait {
    final View view;
    final Object disk;
    final long since;
    boolean forced;

    Wait(View view, Object disk, long since) {
      this.view = view;
      this.disk = disk;
      this.since = since;
    }
  }

  private final Loop loop;
  private final EditorSession session;
  private final Map<Editor, Wait> waits = new HashMap<>();
  private boolean due;

  DiagnosticsScheduler(Loop loop, EditorSession session) {
    this.loop = loop;
    this.session = session;
  }

  /** Looks again shortly, and goes on doing so while an editor waits. */
  void reviewSoon() {
    if (!due) {
      due = true;
      loop.after(
          PERIOD,
          () -> {
            due = false;
            review();
          });
    }
  }

  void review() {
    SessionConnection connection = session.connection();
    List<Editor> waiting = connection == null ? List.of() : connection.diagnostics.waiting();
    waits.keySet().retainAll(waiting);
    if (connection == null || waiting.isEmpty()) {
      return;
    }
    reviewSoon();
    waiting.forEach(editor -> note(editor, connection.diagnostics.disk()));
    List<Editor> notShown =
        waiting.stream().filter(editor -> !connection.goplsDocuments.shows(editor.view)).toList();
    if (notShown.size() == waiting.size() && session.idleTime().compareTo(PERIOD) >= 0) {
      session.enqueue(Work.show(notShown.get(0), notShown.get(0).view));
      return;
    }
    for (Editor editor : notShown) {
      Wait wait = requireNonNull(waits.get(editor));
      if (!wait.forced
          && loop.since(wait.since).compareTo(STARVED) > 0
          && session.idleTime().compareTo(STARVED) < 0) {
        wait.forced = true;
        force(editor, connection);
        return;
      }
    }
  }

  private void note(Editor editor, Object disk) {
    Wait old = waits.get(editor);
    if (old == null || !old.view.equals(editor.view) || !old.disk.equals(disk)) {
      waits.put(
          editor, new Wait(editor.view, disk, old == null || old.forced ? loop.now() : old.since));
    }
  }

  /**
   * The command leaves out files that belong to no package, so the editor still gets its turn
   * later.
   */
  private void force(Editor editor, SessionConnection connection) {
    List<String> files = new ArrayList<>();
    editor.view.documents().values().forEach(document -> files.add(document.uri()));
    session.key().roots().forEach(root -> files.add(FileUris.of(root.resolve("go.mod"))));
    ObjectNode params =
        Json.object(
            "command", "gopls.diagnose_files", "arguments", List.of(Json.object("Files", files)));
    Work work = Work.request(editor, editor.view, Work.COMMAND, params, new Cancellation());
    work.reply.thenRun(() -> connection.diagnostics.showProvisionally(editor));
    session.enqueue(work);
  }
}
