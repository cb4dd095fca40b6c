package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.Engine;
import dev.goplex.engine.EngineLost;
import dev.goplex.engine.LspLink;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.session.LoadState;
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
 * The session of all editors that have the same {@link EditorKey}. It queues their work, and
 * connects to gopls whenever work is waiting.
 */
public final class EditorSession implements Session {
  /**
   * The state of the connection to gopls. {@code connection} is set only in CURRENT and OUTDATED.
   */
  private enum State {
    DISCONNECTED,
    CONNECTING,
    /**
     * The disk has changed in a way that needs a new connection, while gopls may already have been
     * reading it for this one.
     */
    CONNECTING_OUTDATED,
    CURRENT,
    /** No more work starts. Once the running requests have ended, a new connection takes over. */
    OUTDATED;

    State outdated() {
      return switch (this) {
        case DISCONNECTED -> DISCONNECTED;
        case CONNECTING, CONNECTING_OUTDATED -> CONNECTING_OUTDATED;
        case CURRENT, OUTDATED -> OUTDATED;
      };
    }

    boolean isConnecting() {
      return this == CONNECTING || this == CONNECTING_OUTDATED;
    }
  }

  private final Services services;
  private final Loop loop;
  private final EditorKey key;
  private final Runnable onVacant;
  private final Consumer<Work> runInSeparateSession;
  private final Set<Editor> members = new LinkedHashSet<>();
  private final WorkQueue queue;
  private final WorkspaceWatches watches;
  private final DiagnosticsScheduler scheduler;
  private final ConnectionFailures failures;
  private @Nullable SessionConnection connection;
  private State state = State.DISCONNECTED;
  private boolean isStartingWork;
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
    this.queue = new WorkQueue(loop, this::startQueuedWork);
    this.scheduler = new DiagnosticsScheduler(loop, this);
    this.failures = new ConnectionFailures(services, members, queue);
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
    if (connection != null) {
      connection.admit(editor);
      watches.sync().thenRun(this::reloadIfStale);
    }
  }

  /**
   * Reconnects if a new gopls would load something different, because an editor that joins should
   * get the answers of a new gopls. It does not reconnect while a long command, such as another
   * editor's test run, is running.
   */
  private void reloadIfStale() {
    if (connection != null
        && connection.running.stream().noneMatch(Work::isLong)
        && watches.takeStale()) {
      state = state.outdated();
      startQueuedWork();
    }
  }

  /**
   * Removes an editor, and takes its unsaved text out of gopls. Requests that the editor has
   * already made are still answered.
   */
  public void leave(Editor editor) {
    members.remove(editor);
    lastUsed = loop.now();
    if (connection != null) {
      connection.progress.dismiss(editor);
      if (editor.equals(connection.goplsDocuments.owner()) || !queue.isEmpty()) {
        queue.add(
            members.stream()
                .findFirst()
                .map(next -> Work.show(next, next.view))
                .orElse(Work.show(editor, View.EMPTY)));
      }
    }
    startQueuedWork();
  }

  /**
   * Completes when a view's files are watched; with {@code sync}, when all changes so far are known
   * too.
   */
  public CompletableFuture<Void> prepare(View view, boolean sync) {
    lastUsed = loop.now();
    if (connection == null) {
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
    if (connection != null
        && members.contains(editor)
        && editor.equals(connection.goplsDocuments.owner())
        && !connection.goplsDocuments.shows(editor.view)) {
      enqueue(Work.show(editor, editor.view));
    }
  }

  public void cancelProgress(Editor editor, JsonNode token) {
    if (connection != null) {
      connection.cancelProgress(editor, token);
    }
  }

  @Override
  public Duration idleTime() {
    return isBusy() ? Duration.ZERO : loop.since(lastUsed);
  }

  @Override
  public void close() {
    disconnect();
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
        loadState().label(),
        "editors",
        members.size());
  }

  private LoadState loadState() {
    if (connection == null) {
      return state.isConnecting() ? LoadState.LOADING : LoadState.UNLOADED;
    }
    return connection.progress.isLoading() ? LoadState.LOADING : LoadState.READY;
  }

  boolean isVacant() {
    return members.isEmpty() && !isBusy();
  }

  @Nullable SessionConnection connection() {
    return connection;
  }

  void enqueue(Work work) {
    queue.add(work);
    startQueuedWork();
  }

  void enqueueAndMarkUsed(Work work) {
    lastUsed = loop.now();
    work.reply.whenComplete((result, error) -> lastUsed = loop.now());
    enqueue(work);
    queue.dropIfCancelled(work);
  }

  private boolean isBusy() {
    return state.isConnecting()
        || !queue.isEmpty()
        || (connection != null && !connection.running.isEmpty());
  }

  /**
   * Starts all the work that can start now, and connects if work is waiting. A nested call returns
   * at once.
   */
  private void startQueuedWork() {
    if (isStartingWork) {
      return;
    }
    isStartingWork = true;
    try {
      if (state == State.OUTDATED && connection != null && connection.isFreeFor(null)) {
        disconnect();
        showAnyView();
      }
      while (state == State.CURRENT && connection != null && queue.canStartOn(connection)) {
        queue.startNext(connection);
      }
    } finally {
      isStartingWork = false;
    }
    if (state == State.DISCONNECTED && !queue.isEmpty()) {
      connect();
    }
    scheduler.reviewSoon();
    if (isVacant()) {
      onVacant.run();
    }
  }

  /**
   * Connects to gopls. The file watches are set up first, so that no change is missed after gopls
   * has read a file.
   */
  private void connect() {
    state = State.CONNECTING;
    CompletableFuture<Engine> engine = services.engines().get(key.build());
    services.log().event("loading " + key.roots() + " for editors");
    services.log().counters.add("session/load:editors");
    watches
        .coverAll(members)
        .thenCompose(covered -> watches.sync())
        .thenCompose(synced -> engine)
        .thenCompose(
            running -> {
              // gopls has read nothing yet, so no change so far can have outdated it.
              state = State.CONNECTING;
              watches.takeStale();
              return running.open(key.initialize(watches.isBackdated()), false);
            })
        .whenComplete(
            (opened, error) -> {
              if (error == null) {
                onConnected(opened.link());
              } else {
                state = State.DISCONNECTED;
                failures.failedToConnect(error);
              }
              startQueuedWork();
            });
  }

  private void onConnected(LspLink link) {
    SessionConnection fresh =
        new SessionConnection(loop, link, key, members, () -> loop.post(scheduler::review));
    connection = fresh;
    state = state == State.CONNECTING ? State.CURRENT : State.OUTDATED;
    failures.connected();
    fresh.start();
    link.ended().thenAccept(reason -> onConnectionLost(fresh, reason));
  }

  private void onConnectionLost(SessionConnection ended, EngineLost reason) {
    if (!ended.equals(connection)) {
      return;
    }
    connection = null;
    state = State.DISCONNECTED;
    ended.progress.endAll();
    queue.requeueUnanswered(
        ended, reason.isPlanned() ? RetryPolicy.Cause.RESTART : RetryPolicy.Cause.CRASH);
    if (!reason.isPlanned()) {
      failures.crashed(reason);
    }
    if (reason.isPlanned() || failures.allowsAutomaticRebuild()) {
      showAnyView();
    }
    startQueuedWork();
  }

  private void showAnyView() {
    if (queue.isEmpty()) {
      members.stream().findFirst().ifPresent(editor -> queue.add(Work.show(editor, editor.view)));
    }
  }

  private void disconnect() {
    SessionConnection old = connection;
    connection = null;
    if (old != null) {
      state = State.DISCONNECTED;
      old.progress.endAll();
      old.link.close();
    }
  }

  private final class DiskListener implements WorkspaceWatches.Listener {
    @Override
    public void changed(Map<Path, Changes.Kind> files, boolean needsNewSession) {
      diskChanges++;
      state = needsNewSession ? state.outdated() : state;
      if (state == State.CURRENT && connection != null && !files.isEmpty()) {
        connection.announce(files);
      }
      List.copyOf(members).forEach(editor -> editor.onDiskChange.run());
      startQueuedWork();
    }

    @Override
    public boolean isAttended() {
      return connection != null && !members.isEmpty();
    }
  }
}
