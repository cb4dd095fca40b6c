package dev.goplex.editors;

import dev.goplex.engine.Engine;
import dev.goplex.engine.EngineLost;
import dev.goplex.engine.LspLink;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.session.LoadState;
import dev.goplex.session.Services;
import dev.goplex.watch.Changes;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Runs a session's queued work on a connection to gopls, which it makes when work waits, and
 * replaces when it is lost or out of date.
 */
final class WorkRunner {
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

  final WorkQueue queue;
  private final Services services;
  private final EditorKey key;
  private final Set<Editor> members;
  private final WorkspaceWatches watches;
  private final Runnable onProgress;
  private final Runnable onSettled;
  private final ConnectionFailures failures;

  private @Nullable SessionConnection connection;

  private State state = State.DISCONNECTED;

  private boolean isStartingWork;

  /**
   * @param onProgress runs whenever work may have started or ended
   * @param onSettled runs when gopls has ended a pass of diagnostics
   */
  WorkRunner(
      Services services,
      EditorKey key,
      Set<Editor> members,
      WorkspaceWatches watches,
      Runnable onProgress,
      Runnable onSettled) {
    this.services = services;
    this.key = key;
    this.members = members;
    this.watches = watches;
    this.onProgress = onProgress;
    this.onSettled = onSettled;
    queue = new WorkQueue(services.loop(), this::startQueuedWork);
    failures = new ConnectionFailures(services, members, queue);
  }

  @Nullable SessionConnection connection() {
    return connection;
  }

  /** Tells gopls of changes on disk, or marks the connection as out of date. */
  void follow(Map<Path, Changes.Kind> files, boolean needsNewSession) {
    state = needsNewSession ? state.outdated() : state;
    if (state == State.CURRENT && connection != null && !files.isEmpty()) {
      connection.announce(files);
    }
  }

  /**
   * Reconnects if a new gopls would load something different, because an editor that joins should
   * get the answers of a new gopls. It does not reconnect while a long command, such as another
   * editor's test run, is running.
   */
  void reloadIfStale() {
    if (connection != null
        && connection.running.stream().noneMatch(Work::isLong)
        && watches.takeStale()) {
      state = state.outdated();
      startQueuedWork();
    }
  }

  LoadState loadState() {
    if (connection == null) {
      return state.isConnecting() ? LoadState.LOADING : LoadState.UNLOADED;
    }
    return connection.progress.isLoading() ? LoadState.LOADING : LoadState.READY;
  }

  boolean isBusy() {
    return state.isConnecting()
        || !queue.isEmpty()
        || (connection != null && !connection.running.isEmpty());
  }

  /**
   * Starts all the work that can start now, and connects if work is waiting. A nested call returns
   * at once.
   */
  void startQueuedWork() {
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
    onProgress.run();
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
    SessionConnection fresh = new SessionConnection(services.loop(), link, key, members, onSettled);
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

  void disconnect() {
    SessionConnection old = connection;
    connection = null;
    if (old != null) {
      state = State.DISCONNECTED;
      old.progress.endAll();
      old.link.close();
    }
  }
}
