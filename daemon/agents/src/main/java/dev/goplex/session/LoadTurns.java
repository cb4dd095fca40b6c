package dev.goplex.session;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Lets a few loads run at once, and picks the next: one that a call waits for before work ahead,
 * and among those the one of the agent that has gone longest without a turn. It runs on the loop.
 */
final class LoadTurns {
  /** One load's place in the queue, and then its right to run. */
  final class Turn {
    final CompletableFuture<Void> begun = new CompletableFuture<>();
    private final Supplier<? extends Collection<?>> waitingAgents;

    private Turn(Supplier<? extends Collection<?>> waitingAgents) {
      this.waitingAgents = waitingAgents;
    }

    /** Lets the next load run. Calling it again does nothing. */
    void end() {
      if (running.remove(this)) {
        startNext();
      }
    }

    private long rank() {
      return waitingAgents.get().stream()
          .mapToLong(agent -> lastTurns.getOrDefault(agent, 0L))
          .min()
          .orElse(Long.MAX_VALUE);
    }
  }

  private final int width;
  private final List<Turn> waiting = new ArrayList<>();
  private final Set<Turn> running = new HashSet<>();
  private final Map<Object, Long> lastTurns = new WeakHashMap<>();
  private long count;

  LoadTurns(int width) {
    this.width = width;
  }

  /**
   * {@code waitingAgents} is asked at each choice, since a call may come to wait for work ahead.
   */
  Turn queue(Supplier<? extends Collection<?>> waitingAgents) {
    Turn turn = new Turn(waitingAgents);
    waiting.add(turn);
    startNext();
    return turn;
  }

  private void startNext() {
    while (running.size() < width && !waiting.isEmpty()) {
      Turn next = Collections.min(waiting, Comparator.comparingLong(Turn::rank));
      waiting.remove(next);
      running.add(next);
      count++;
      next.waitingAgents.get().forEach(agent -> lastTurns.put(agent, count));
      next.begun.complete(null);
    }
  }
}
