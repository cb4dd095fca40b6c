package dev.goplex.loop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/**
 * Lets callers share a read that must begin after they ask for it. A read that is queued but has
 * not begun will see everything that a new read would, so later callers join it. {@link #get} is
 * called on the loop, and the read may begin on any thread.
 */
public final class SharedReading<T> {
  private CompletableFuture<T> queued = new CompletableFuture<>();
  private AtomicBoolean hasBegun = new AtomicBoolean(true);

  /**
   * Joins the queued read, or else calls {@code start} to queue a new one. The new read must run
   * the {@code Runnable} that it is given just before it begins.
   */
  public CompletableFuture<T> get(Function<Runnable, CompletableFuture<T>> start) {
    if (hasBegun.get()) {
      AtomicBoolean begun = new AtomicBoolean();
      hasBegun = begun;
      queued = start.apply(() -> begun.set(true));
    }
    return queued;
  }
}
