package dev.goplex.watch;

import java.util.Locale;

/** How changes on disk are found, the cheapest way first. */
public enum WatchMode {
  EVENTS,
  WATCHMAN,
  SCAN;

  /** As the option {@code watcher} and the status name it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
