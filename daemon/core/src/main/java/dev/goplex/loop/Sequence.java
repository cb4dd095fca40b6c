package dev.goplex.loop;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs steps in order on the loop, each once the one before it is complete. */
public final class Sequence {
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private boolean stepping;
  private boolean advancing;

  /**
   * Adds a step, which starts at once if there is none before it. A failure stops no other step.
   */
  public <T> CompletableFuture<T> then(Supplier<CompletableFuture<T>> step) {
    CompletableFuture<Void> turn = new CompletableFuture<>();
    CompletableFuture<T> done = turn.thenCompose(reached -> step.get());
    done.whenComplete(
        (result, error) -> {
          stepping = false;
          advance();
        });
    waiting.add(() -> turn.complete(null));
    advance();
    return done;
  }

  public int length() {
    return waiting.size();
  }

  /**
   * Starts the waiting steps. It iterates instead of recursing, so that many quick steps do not
   * overflow the stack.
   */
  private void advance() {
    if (advancing) {
      return;
    }
    advancing = true;
    while (!stepping && !waiting.isEmpty()) {
      stepping = true;
      waiting.remove().run();
    }
    advancing = false;
  }
}
