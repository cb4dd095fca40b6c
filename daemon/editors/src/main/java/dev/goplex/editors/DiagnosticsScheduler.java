package dev.goplex.editors;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.wire.FileUris;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gets diagnostics for editors whose view gopls does not have open. gopls diagnoses one view at a
 * time, so a waiting editor's view is swapped in when the session is idle. If the session stays
 * busy, gopls is asked to diagnose that editor's files with a command.
 */
final class DiagnosticsScheduler {
  private static final Duration PERIOD = Duration.ofMillis(200);

  /**
   * After an editor has waited this long, gopls is made to diagnose its files although other
   * editors keep the session busy.
   */
  private static final Duration MAX_WAIT = Duration.ofSeconds(3);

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
  private boolean reviewScheduled;

  DiagnosticsScheduler(Loop loop, EditorSession session) {
    this.loop = loop;
    this.session = session;
  }

  /** Schedules a {@link #review}. Reviews repeat for as long as an editor waits for diagnostics. */
  void reviewSoon() {
    if (!reviewScheduled) {
      reviewScheduled = true;
      loop.after(
          PERIOD,
          () -> {
            reviewScheduled = false;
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
    waiting.forEach(editor -> trackWait(editor, connection.diagnostics.disk()));
    List<Editor> notShown =
        waiting.stream().filter(editor -> !connection.goplsDocuments.shows(editor.view)).toList();
    if (notShown.size() == waiting.size() && session.timeWithoutWork().compareTo(PERIOD) >= 0) {
      session.enqueue(Work.show(notShown.get(0), notShown.get(0).view));
      return;
    }
    for (Editor editor : notShown) {
      Wait wait = requireNonNull(waits.get(editor));
      if (!wait.forced
          && loop.since(wait.since).compareTo(MAX_WAIT) > 0
          && session.timeWithoutWork().compareTo(MAX_WAIT) < 0) {
        wait.forced = true;
        forceDiagnostics(editor, connection);
        return;
      }
    }
  }

  private void trackWait(Editor editor, Object disk) {
    Wait old = waits.get(editor);
    if (old == null || !old.view.equals(editor.view) || !old.disk.equals(disk)) {
      waits.put(
          editor, new Wait(editor.view, disk, old == null || old.forced ? loop.now() : old.since));
    }
  }

  /**
   * Queues {@code gopls.diagnose_files} for an editor. That command leaves out files that belong to
   * no package, so the editor still counts as waiting, and its view is swapped in later.
   */
  private void forceDiagnostics(Editor editor, SessionConnection connection) {
    List<String> files = new ArrayList<>();
    editor.view.documents().values().forEach(document -> files.add(document.uri()));
    session.key().roots().forEach(root -> files.add(FileUris.of(root.resolve("go.mod"))));
    ObjectNode params = GoplsWorkarounds.diagnoseFiles(files);
    Work work = Work.request(editor, editor.view, Work.COMMAND, params, new Cancellation());
    work.reply.thenRun(() -> connection.diagnostics.showProvisionally(editor));
    session.enqueue(work);
  }
}
