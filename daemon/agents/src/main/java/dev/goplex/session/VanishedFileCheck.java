package dev.goplex.session;

/**
 * The times that gopls has the go command list the main load's packages. A file that is listed, but
 * gone before gopls reads it, stays in its package whatever gopls is told, and fails every check.
 */
final class VanishedFileCheck {
  static final long NONE = 0;

  private long count;
  private long unchecked = NONE;
  private long lossesBefore;

  /** The load after a misled one is believed, or a tree that never rests would never load. */
  private boolean believeNextLoad;

  /** {@code losses} is the watcher's count as of its last sync. */
  void loadBegan(long losses) {
    unchecked = NONE;
    if (!believeNextLoad) {
      began(losses);
    }
    believeNextLoad = false;
  }

  void began(long losses) {
    if (unchecked == NONE) {
      lossesBefore = losses;
    }
    unchecked = ++count;
  }

  /** Names the latest listing, if it has not been checked. */
  long unchecked() {
    return unchecked;
  }

  /** Checks a listing, with the count from a sync that began after it had ended. */
  boolean mayHaveMisled(long listing, long losses) {
    boolean misled = unchecked != NONE && losses != lossesBefore;
    if (misled || listing == unchecked) {
      unchecked = NONE;
    }
    believeNextLoad |= misled;
    return misled;
  }
}
