package dev.goplex.bridge;

import dev.goplex.wire.Heading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * An editor's time with a private gopls. It ends when a module has appeared and gopls owes no
 * reply, so that each request is answered by the server that it was sent to.
 */
final class PrivatePhase {
  /** Takes the editor over. */
  interface Successor {
    /** {@code state} are the notifications that follow {@code initialize}. */
    void takeOver(Path folder, byte[] initialize, List<byte[]> state);
  }

  private final PrivateServer server;
  private final NewModuleDetector moduleDetector;
  private final Successor successor;
  private final byte[] initialize;

  /** Keeps the timer from ending the phase while one of the editor's messages is on its way. */
  private final ReentrantLock lock = new ReentrantLock();

  /** Null once the phase has ended. */
  private @Nullable EditorState state = new EditorState();

  private boolean shutDown;

  PrivatePhase(
      PrivateServer server,
      NewModuleDetector moduleDetector,
      byte[] initialize,
      Successor successor) {
    this.server = server;
    this.moduleDetector = moduleDetector;
    this.initialize = initialize;
    this.successor = successor;
  }

  /** Sends an editor's message to gopls; false if the phase has ended, and it is the daemon's. */
  boolean takes(Heading heading, byte[] message) {
    lock.lock();
    try {
      shutDown |= heading.method().equals("shutdown") || heading.method().equals("exit");
      if (mayEnd()) {
        endIn(moduleDetector.look());
      }
      if (state == null) {
        return false;
      }
      if (!heading.isRequest() && LspBridge.STATE.contains(heading.method())) {
        try {
          state.add(heading.method(), message);
        } catch (IOException unreadable) {
          // gopls cannot read it either.
        }
      }
      server.send(heading, message);
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** The timer's tick, which brings fresh diagnostics to an editor that says nothing. */
  void tick() {
    if (lock.tryLock()) {
      try {
        if (mayEnd()) {
          endIn(moduleDetector.lookAbove());
        }
      } finally {
        lock.unlock();
      }
    }
  }

  /** Lets gopls finish, and returns its exit code; null if the daemon has taken over. */
  @Nullable Integer finish() throws InterruptedException {
    lock.lock();
    try {
      shutDown = true;
      return state == null ? null : server.finish();
    } finally {
      lock.unlock();
    }
  }

  private boolean mayEnd() {
    return state != null && state.isComplete() && !shutDown && !server.owesReplies();
  }

  private void endIn(@Nullable Path folder) {
    if (folder != null && state != null) {
      server.retire();
      successor.takeOver(folder, initialize, state.messages());
      state = null;
    }
  }
}
