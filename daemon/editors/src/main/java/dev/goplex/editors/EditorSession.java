package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import dev.goplex.watch.Changes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The session of all editors that have the same {@link EditorKey}. It knows who they are, and turns
 * what they do into work for its {@link WorkRunner}.
 */
public final class EditorSession implements Session {
  /**
   * How long after its last work a session stays awake for diagnostics. They may never settle, if a
   * go command hangs or files keep changing.
   */
  private static final Duration DIAGNOSTICS_LIMIT = Duration.ofMinutes(10);

  private final Services services;
  private final Loop loop;
  private final EditorKey key;
  private final Runnable onVacant;
  private final Consumer<Work> runInSeparateSession;
  private final Set<Editor> members = new LinkedHashSet<>();
  private final WorkRunner runner;
  private final WorkspaceWatches watches;
  private final DiagnosticsScheduler scheduler;
  private long diskChanges;
  private long lastUsed;

  /**
   * @param onVacant runs when the session has neither editors nor work left
   * @param runInSeparateSession runs a command in a session of its own
   */
  EditorSession(
      Services services, EditorKey key, Runnable onVacant, Consumer<Work> runInSeparateSession) {
    this.runInSeparateSession = runInSeparateSession;
    this.services = services;
    this.loop = services.loop();
    this.key = key;
    this.onVacant = onVacant;
    this.watches = new WorkspaceWatches(services, key, new DiskListener());
    this.scheduler = new DiagnosticsScheduler(loop, this);
    this.runner =
        new WorkRunner(
            services, key, members, watches, this::onProgress, () -> loop.post(scheduler::review));
    this.lastUsed = loop.now();
  }

  public EditorKey key() {
    return key;
  }

  /** Rises with each change on disk that the session hears of. */
  public long diskChanges() {
    return diskChanges;
  }

  public void join(Editor editor) {
    loop.check();
    members.add(editor);
    SessionConnection connection = connection();
    if (connection != null) {
      connection.admit(editor);
      watches.sync().thenRun(runner::reloadIfStale);
    }
  }

  /**
   * Removes an editor, and takes its unsaved text out of gopls. Requests that the editor has
   * already made are still answered.
   */
  public void leave(Editor editor) {
    members.remove(editor);
    lastUsed = loop.now();
    SessionConnection connection = connection();
    if (connection != null) {
      connection.progress.dismiss(editor);
      if (editor.equals(connection.goplsDocuments.owner()) || !runner.queue.isEmpty()) {
        runner.queue.add(
            members.stream()
                .findFirst()
                .map(next -> Work.show(next, next.view))
                .orElse(Work.show(editor, View.EMPTY)));
      }
    }
    runner.startQueuedWork();
  }

  /**
   * Completes when a view's files are watched; with {@code sync}, when all changes so far are known
   * too.
   */
  public CompletableFuture<Void> prepare(View view, boolean sync) {
    lastUsed = loop.now();
    if (connection() == null) {
      services.engines().get(key.build());
    }
    return watches
        .cover(view)
        .thenCompose(covered -> sync ? watches.syncForRequest() : completedFuture(null));
  }

  /**
   * Queues an editor's work, or runs it in a separate session if it needs another environment or
   * would block this one. The work's view becomes the editor's current view.
   */
  public void submit(Work work) {
    work.editor.view = work.view;
    if (work.needsOwnEnvironment() || work.wouldBlockSession(members.size() > 1)) {
      runInSeparateSession.accept(work);
    } else {
      enqueueAndMarkUsed(work);
    }
  }

  /**
   * Queues a helper request made by {@link Work#aside}, and returns its reply. The editor's current
   * view does not change.
   */
  public CompletableFuture<byte[]> submitAside(Work work) {
    if (!members.contains(work.editor)) {
      return failedFuture(new Failure("the editor has left the session"));
    }
    enqueueAndMarkUsed(work);
    return work.reply;
  }

  /**
   * Restores the editor's own view in gopls, if the helper requests for {@code work} have left a
   * different view open.
   */
  public void endAside(Work work) {
    Editor editor = work.editor;
    SessionConnection connection = connection();
    if (connection != null
        && members.contains(editor)
        && editor.equals(connection.goplsDocuments.owner())
        && !connection.goplsDocuments.shows(editor.view)) {
      enqueue(Work.show(editor, editor.view));
    }
  }

  public void cancelProgress(Editor editor, JsonNode token) {
    SessionConnection connection = connection();
    if (connection != null) {
      connection.cancelProgress(editor, token);
    }
  }

  /** Zero while an editor waits for diagnostics, because no request would come to fetch them. */
  @Override
  public Duration idleTime() {
    SessionConnection connection = connection();
    boolean owesDiagnostics = connection != null && !connection.diagnostics.waiting().isEmpty();
    Duration time = timeWithoutWork();
    return owesDiagnostics && time.compareTo(DIAGNOSTICS_LIMIT) < 0 ? Duration.ZERO : time;
  }

  @Override
  public void close() {
    runner.disconnect();
    watches.stop();
  }

  @Override
  public List<Path> roots() {
    return key.roots();
  }

  @Override
  public boolean isAttended() {
    return !members.isEmpty();
  }

  @Override
  public ObjectNode describe() {
    return Json.object(
        "kind",
        "editors",
        "workspace",
        key.roots().stream().map(Path::toString).collect(joining(", ")),
        "watcher",
        watches.mode().label(),
        "state",
        runner.loadState().label(),
        "editors",
        members.size());
  }

  @Nullable SessionConnection connection() {
    return runner.connection();
  }

  Duration timeWithoutWork() {
    return runner.isBusy() ? Duration.ZERO : loop.since(lastUsed);
  }

  boolean isVacant() {
    return members.isEmpty() && !runner.isBusy();
  }

  void enqueue(Work work) {
    runner.queue.add(work);
    runner.startQueuedWork();
  }

  void enqueueAndMarkUsed(Work work) {
    lastUsed = loop.now();
    work.reply.whenComplete((result, error) -> lastUsed = loop.now());
    enqueue(work);
    runner.queue.dropIfCancelled(work);
  }

  private void onProgress() {
    scheduler.reviewSoon();
    if (isVacant()) {
      onVacant.run();
    }
  }

  private final class DiskListener implements WorkspaceWatches.Listener {
    @Override
    public void changed(Map<Path, Changes.Kind> files, boolean needsNewSession) {
      diskChanges++;
      runner.follow(files, needsNewSession);
      List.copyOf(members).forEach(editor -> editor.onDiskChange.run());
      runner.startQueuedWork();
    }

    @Override
    public boolean isAttended() {
      return connection() != null && !members.isEmpty();
    }
  }
}
