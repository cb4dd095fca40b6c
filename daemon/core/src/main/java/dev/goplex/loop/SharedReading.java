package dev.goplex.loop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/**
 * A reading that begins after it is asked for. One that has not begun will see all that a new one
 * would, so callers share it. It is asked for on the loop, and may begin on any thread.
 */
public final class SharedReading<T> {
  private CompletableFuture<T> queued = new CompletableFuture<>();
  private AtomicBoolean hasBegun = new AtomicBoolean(true);

  /** {@code start} queues a new reading, which must run the given signal before it reads. */
  public CompletableFuture<T> get(Function<Runnable, CompletableFuture<T>> start) {
    if (hasBegun.get()) {
      AtomicBoolean begun = new AtomicBoolean();
      hasBegun = begun;
      queued = start.apply(() -> begun.set(true));
    }
    return queued;
  }
}
