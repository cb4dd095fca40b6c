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
   * After this many crashes in a row, each within the time below, only an editor's work starts
   * gopls.
   */
  private static final int UNASKED_REBUILDS = 3;

  private static final Duration STEADY = Duration.ofMinutes(5);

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

  /** Fails the work that waited for a connection, and tells the editors once. */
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
    crashes = crashes > 0 && loop.since(lastCrash).compareTo(STEADY) < 0 ? crashes + 1 : 1;
    lastCrash = loop.now();
    members.forEach(
        editor ->
            editor.show(
                Editor.WARNING, "goplex: " + reason.getMessage() + "; your unsaved text is kept"));
  }

  boolean allowUnaskedRebuild() {
    return crashes <= UNASKED_REBUILDS;
  }
}
