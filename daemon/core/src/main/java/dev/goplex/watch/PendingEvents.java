package dev.goplex.watch;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;

/** The paths that file events have named since a tree's last sync. The event thread adds them. */
final class PendingEvents {
  private static final int LIMIT = 20_000;

  /**
   * The events that one sync handles.
   *
   * @param overflowed the folders whose events were lost
   * @param everything whether any event may have been lost, so that the whole tree must be checked
   */
  record Batch(Set<Path> paths, Set<Path> overflowed, boolean everything) {
    static final Batch EVERYTHING = new Batch(Set.of(), Set.of(), true);

    boolean isEmpty() {
      return paths.isEmpty() && overflowed.isEmpty() && !everything;
    }
  }

  private final Runnable onFirst;
  private Batch batch = empty(false);
  private volatile long lastEvent = System.nanoTime();

  /** {@code onFirst} runs when an event arrives while none is pending. */
  PendingEvents(Runnable onFirst) {
    this.onFirst = onFirst;
  }

  synchronized void named(Path path) {
    noteEvent();
    if (batch.paths.size() >= LIMIT) {
      batch = empty(true);
    } else if (!batch.everything) {
      batch.paths.add(path);
    }
  }

  synchronized void overflowed(Path folder) {
    noteEvent();
    batch.overflowed.add(folder);
  }

  synchronized void lostEverything() {
    noteEvent();
    batch = empty(true);
  }

  /** Discards the pending events, for a caller that will check the whole tree. */
  synchronized Batch takeEverything() {
    batch = empty(false);
    return Batch.EVERYTHING;
  }

  synchronized Batch take() {
    Batch taken = batch;
    batch = empty(false);
    return taken;
  }

  /** When the last event came, by {@link System#nanoTime}. */
  long lastEvent() {
    return lastEvent;
  }

  private void noteEvent() {
    lastEvent = System.nanoTime();
    if (batch.isEmpty()) {
      onFirst.run();
    }
  }

  private static Batch empty(boolean everything) {
    return new Batch(new LinkedHashSet<>(), new LinkedHashSet<>(), everything);
  }
}
