package dev.goplex.session;

/**
 * Detects that a file may have vanished while gopls was listing the main load's packages. If the go
 * command lists a file that is deleted before gopls reads it, the file stays in its package
 * whatever gopls is told, and fails every check. So the watcher's count of possible deletions is
 * compared before and after each listing.
 */
final class VanishedFileCheck {
  static final long NONE = 0;

  private long listingCount;
  private long unchecked = NONE;
  private long lossesBefore;

  /**
   * The load that replaces a misled one is not checked. Otherwise a tree that never stops changing
   * would be reloaded forever.
   */
  private boolean trustNextLoad;

  /**
   * Notes that a new main load has begun. {@code losses} is the watcher's count of possible
   * deletions as of its last sync.
   */
  void loadBegan(long losses) {
    unchecked = NONE;
    if (!trustNextLoad) {
      listingBegan(losses);
    }
    trustNextLoad = false;
  }

  void listingBegan(long losses) {
    if (unchecked == NONE) {
      lossesBefore = losses;
    }
    unchecked = ++listingCount;
  }

  /** The number of the latest listing if it has not been checked; else {@link #NONE}. */
  long unchecked() {
    return unchecked;
  }

  /**
   * Whether a file may have vanished during a listing. {@code losses} must come from a sync that
   * began after the listing ended.
   */
  boolean mayHaveMisled(long listing, long losses) {
    boolean misled = unchecked != NONE && losses != lossesBefore;
    if (misled || listing == unchecked) {
      unchecked = NONE;
    }
    trustNextLoad |= misled;
    return misled;
  }
}
