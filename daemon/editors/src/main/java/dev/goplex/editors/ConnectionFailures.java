package dev.goplex.editors;

import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.session.Services;
import java.time.Duration;
import java.util.Set;

/** A session's crashes and failed connections, and what its editors are told of them. */
final class ConnectionFailures {
  /**
   * gopls is restarted automatically after at most this many crashes in a row. After more, only new
   * work from an editor starts it. Crashes are in a row if less than {@link #CRASH_WINDOW} lies
   * between them.
   */
  private static final int MAX_AUTOMATIC_REBUILDS = 3;

  private static final Duration CRASH_WINDOW = Duration.ofMinutes(5);

  private final Services services;
  private final Set<Editor> members;
  private final WorkQueue queue;
  private long lastCrash;
  private int crashes;
  private boolean failureShown;

  ConnectionFailures(Services services, Set<Editor> members, WorkQueue queue) {
    this.services = services;
    this.members = members;
    this.queue = queue;
  }

  void connected() {
    failureShown = false;
  }

  /**
   * Fails the waiting work that may not be retried, and shows the editors the first error since the
   * last successful connection. A lost engine is not shown, and a planned stop of the engine is
   * ignored altogether.
   */
  void failedToConnect(Throwable error) {
    boolean lost = Failure.cause(error) instanceof EngineLost;
    if (Failure.cause(error) instanceof EngineLost planned && planned.isPlanned()) {
      return;
    }
    queue.fail(error);
    String reason = services.log().explain(error);
    if (!lost && !failureShown) {
      failureShown = true;
      members.forEach(editor -> editor.show(Editor.ERROR, "goplex: " + reason));
    }
  }

  void crashed(EngineLost reason) {
    Loop loop = services.loop();
    crashes = crashes > 0 && loop.since(lastCrash).compareTo(CRASH_WINDOW) < 0 ? crashes + 1 : 1;
    lastCrash = loop.now();
    members.forEach(
        editor ->
            editor.show(
                Editor.WARNING, "goplex: " + reason.getMessage() + "; your unsaved text is kept"));
  }

  boolean allowsAutomaticRebuild() {
    return crashes <= MAX_AUTOMATIC_REBUILDS;
  }
}
