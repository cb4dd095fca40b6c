package dev.goplex.watch;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;

/** The paths that events have named since a tree last looked. The event thread fills it. */
final class PendingEvents {
  private static final int LIMIT = 20_000;

  /**
   * @param overflowed folders whose events were lost
   * @param everything whether events were lost anywhere
   */
  record Mail(Set<Path> paths, Set<Path> overflowed, boolean everything) {
    static final Mail EVERYTHING = new Mail(Set.of(), Set.of(), true);

    boolean isEmpty() {
      return paths.isEmpty() && overflowed.isEmpty() && !everything;
    }
  }

  private final Runnable onFirst;
  private Mail mail = empty(false);
  private volatile long lastEvent = System.nanoTime();

  /** {@code onFirst} runs when the inbox stops being empty. */
  PendingEvents(Runnable onFirst) {
    this.onFirst = onFirst;
  }

  synchronized void named(Path path) {
    ring();
    if (mail.paths.size() >= LIMIT) {
      mail = empty(true);
    } else if (!mail.everything) {
      mail.paths.add(path);
    }
  }

  synchronized void overflowed(Path folder) {
    ring();
    mail.overflowed.add(folder);
  }

  synchronized void lostEverything() {
    ring();
    mail = empty(true);
  }

  /** Empties the inbox for a reader that will look everywhere. */
  synchronized Mail takeEverything() {
    mail = empty(false);
    return Mail.EVERYTHING;
  }

  synchronized Mail take() {
    Mail taken = mail;
    mail = empty(false);
    return taken;
  }

  /** When the last event came, by {@link System#nanoTime}. */
  long lastEvent() {
    return lastEvent;
  }

  private void ring() {
    lastEvent = System.nanoTime();
    if (mail.isEmpty()) {
      onFirst.run();
    }
  }

  private static Mail empty(boolean everything) {
    return new Mail(new LinkedHashSet<>(), new LinkedHashSet<>(), everything);
  }
}
