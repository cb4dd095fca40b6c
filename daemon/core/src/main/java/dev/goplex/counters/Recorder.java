package dev.goplex.counters;

import dev.goplex.stats.WeeklyFiles;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Saves new counts to the weekly files. A save is scheduled only when something is counted, so an
 * idle daemon has no timer.
 */
public final class Recorder {
  private static final int TRIES = 100;
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final Counters counters;
  private final WeeklyFiles files;
  private final Clock clock;
  private final Executor soon;
  private final Consumer<String> log;
  private final AtomicBoolean saveScheduled = new AtomicBoolean();
  private Map<String, Long> saved = Map.of();
  private boolean failing;

  /** {@code soon} runs a task after a short delay, on a thread that may block. */
  public Recorder(
      Counters counters, WeeklyFiles files, Clock clock, Executor soon, Consumer<String> log) {
    this.counters = counters;
    this.files = files;
    this.clock = clock;
    this.soon = soon;
    this.log = log;
  }

  public void start() {
    counters.onCount(this::scheduleSave);
  }

  /** Saves the new counts now. If that fails, they are included in the next save. Blocks. */
  public synchronized void save() {
    // Cleared before the snapshot, so that a count which the snapshot misses asks for another save.
    saveScheduled.set(false);
    Map<String, Long> all = counters.snapshot();
    Map<String, Long> fresh = new TreeMap<>(all);
    fresh.replaceAll((name, count) -> count - saved.getOrDefault(name, 0L));
    fresh.values().removeIf(count -> count == 0);
    if (fresh.isEmpty() || !counters.isOn()) {
      return;
    }
    try {
      for (int tries = 0; tries < TRIES; tries++) {
        if (files.add(LocalDate.now(clock), fresh)) {
          saved = all;
          failing = false;
          return;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
      // Another daemon still holds the lock, so schedule another save.
      scheduleSave();
    } catch (IOException unwritable) {
      if (!failing) {
        log.accept("counters cannot be saved: " + unwritable);
      }
      failing = true;
    }
  }

  private void scheduleSave() {
    if (!saveScheduled.get() && saveScheduled.compareAndSet(false, true)) {
      soon.execute(this::save);
    }
  }
}
