package dev.goplex.watch;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** A tree's recent changes, so that a call can learn what happened while it ran. */
final class ChangeLog {
  /** No call lasts longer. */
  private static final Duration KEPT = Duration.ofMinutes(11);

  private static final int MAX_FILES = 5000;

  /** {@code after} is the moment until which the tree had been synced before these were found. */
  private record Entry(long after, Changes changes) {}

  private final Deque<Entry> entries = new ArrayDeque<>();
  private int files;
  private long forgottenAfter = Long.MIN_VALUE;

  void add(long after, Changes changes, long now) {
    entries.add(new Entry(after, changes));
    files += 1 + changes.files().size();
    while (files > MAX_FILES || entries.element().after < now - KEPT.toNanos()) {
      Entry oldest = entries.remove();
      files -= 1 + oldest.changes.files().size();
      forgottenAfter = oldest.after;
      if (entries.isEmpty()) {
        return;
      }
    }
  }

  /**
   * What was found after the sync for a moment. Changes that are forgotten count as a new layout.
   */
  Changes since(long moment) {
    Changes all = new Changes();
    if (forgottenAfter >= moment) {
      all.add(Changes.Effect.METADATA);
      all.add(Changes.Effect.LAYOUT);
      all.add(Changes.Effect.UNSEEN);
    }
    for (Entry entry : entries) {
      if (entry.after >= moment) {
        all.addAll(entry.changes);
      }
    }
    return all;
  }
}
