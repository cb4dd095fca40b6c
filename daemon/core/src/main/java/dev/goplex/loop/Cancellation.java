package dev.goplex.loop;

import java.util.ArrayList;
import java.util.List;

/** Signals to the code that serves a request that nobody waits for the result any more. */
public final class Cancellation {
  private final List<Runnable> reactions = new ArrayList<>();
  private boolean cancelled;

  public boolean isCancelled() {
    return cancelled;
  }

  /** Runs a reaction on cancellation; at once if that has happened. */
  public void onCancel(Runnable reaction) {
    if (cancelled) {
      reaction.run();
    } else {
      reactions.add(reaction);
    }
  }

  public void cancel() {
    if (!cancelled) {
      cancelled = true;
      reactions.forEach(Runnable::run);
      reactions.clear();
    }
  }
}
