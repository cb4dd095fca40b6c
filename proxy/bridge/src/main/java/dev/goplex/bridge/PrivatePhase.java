package dev.goplex.bridge;

import dev.goplex.wire.Heading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The phase in which a private gopls serves an editor. It ends when a module has appeared and gopls
 * has no unanswered request, so that each request is answered by the server that it was sent to.
 */
final class PrivatePhase {
  /** Serves the editor once this phase has ended. */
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

  /**
   * Sends an editor's message to the private gopls. Returns false if the phase has ended, and the
   * message must go to the daemon.
   */
  boolean handle(Heading heading, byte[] message) {
    lock.lock();
    try {
      shutDown |= heading.method().equals("shutdown") || heading.method().equals("exit");
      if (mayEnd()) {
        endIfFound(moduleDetector.look());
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

  /**
   * Checks periodically for a new module, so that an editor that sends nothing still gets the
   * daemon's diagnostics.
   */
  void tick() {
    if (lock.tryLock()) {
      try {
        if (mayEnd()) {
          endIfFound(moduleDetector.lookAbove());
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

  private void endIfFound(@Nullable Path folder) {
    if (folder != null && state != null) {
      server.retire();
      successor.takeOver(folder, initialize, state.messages());
      state = null;
    }
  }
}
