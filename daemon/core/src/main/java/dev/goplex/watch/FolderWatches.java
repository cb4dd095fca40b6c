package dev.goplex.watch;

import dev.goplex.loop.Log;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file watches of one tree. Once events cannot be trusted, all watches are released and the
 * tree is scanned instead.
 */
final class FolderWatches {
  private static final Pattern REMOTE =
      Pattern.compile(
          "nfs.*|cifs|smb.*|9p|fuse.*|virtiofs|vboxsf|drvfs|ceph|afs|lustre|prl_fs|vmhgfs");

  private final PendingEvents pendingEvents;
  private final Log log;
  private final boolean forced;
  private final Map<Path, FileEvents.Watch> watches = new HashMap<>();
  private @Nullable FileEvents events;
  private @Nullable WatchmanRoots watchman;

  /**
   * With {@code forced}, events are used even on a network file system, where writes from other
   * machines cause no event.
   */
  FolderWatches(@Nullable FileEvents events, boolean forced, PendingEvents pendingEvents, Log log) {
    this.events = events;
    this.forced = forced;
    this.pendingEvents = pendingEvents;
    this.log = log;
  }

  FolderWatches(WatchmanRoots watchman, PendingEvents pendingEvents, Log log) {
    this(null, true, pendingEvents, log);
    this.watchman = watchman;
  }

  /**
   * Makes this instance scan instead of asking Watchman, and returns it. Call it before adding a
   * root.
   */
  FolderWatches withoutWatchman() {
    watchman = null;
    return this;
  }

  WatchMode mode() {
    return events != null
        ? WatchMode.EVENTS
        : watchman != null ? WatchMode.WATCHMAN : WatchMode.SCAN;
  }

  /**
   * The paths to check in order to find every change that was made before a moment of {@link
   * System#nanoTime}.
   */
  PendingEvents.Batch collect(long moment) {
    if (watchman != null) {
      try {
        watchman.collect(pendingEvents);
        return pendingEvents.take();
      } catch (IOException | InvalidPathException failure) {
        fallBackToScanning("Watchman failed: " + failure.getMessage());
      }
    }
    if (events == null) {
      return pendingEvents.takeEverything();
    }
    try {
      events.flush(moment);
      return pendingEvents.take();
    } catch (IOException stateFolderUnusable) {
      return pendingEvents.takeEverything();
    }
  }

  /** Prepares to follow a folder and all below it. Do so before listing it. */
  void addRoot(Path root) {
    if (mode() != WatchMode.SCAN && !forced && isRemote(root)) {
      fallBackToScanning(root + " is on a network file system");
    }
    try {
      if (watchman != null) {
        watchman.add(root);
      }
    } catch (IOException | InvalidPathException failure) {
      fallBackToScanning("Watchman cannot watch " + root + ": " + failure.getMessage());
    }
  }

  void removeRoot(Path root) {
    if (watchman != null) {
      watchman.remove(root);
    }
  }

  /** Releases all watches. From then on, {@link #collect} asks for a full scan. */
  void close() {
    List.copyOf(watches.keySet()).forEach(this::cancel);
    events = null;
    if (watchman != null) {
      watchman.close();
    }
    watchman = null;
  }

  /** Whether a folder that was watched has lost its watch, by being deleted, say. */
  boolean isLost(Path folder) {
    FileEvents.Watch watch = watches.get(folder);
    return events != null && (watch == null || !watch.key().isValid());
  }

  /**
   * Watches the folder that is now at this path. Call it before listing the folder, or a file
   * created in between is missed.
   */
  void watch(Path folder) {
    if (events == null) {
      return;
    }
    try {
      FileEvents.Watch old = watches.put(folder, events.watch(folder, pendingEvents));
      if (old != null) {
        events.cancel(old);
      }
    } catch (NoSuchFileException | NotDirectoryException | AccessDeniedException gone) {
      cancel(folder);
    } catch (IOException limitReached) {
      fallBackToScanning("cannot watch " + folder + ": " + limitReached.getMessage());
    }
  }

  void cancel(Path folder) {
    FileEvents.Watch watch = watches.remove(folder);
    if (watch != null && events != null) {
      events.cancel(watch);
    }
  }

  private void fallBackToScanning(String reason) {
    log.event(reason + "; scanning at each request instead");
    close();
  }

  private static boolean isRemote(Path root) {
    try {
      return REMOTE.matcher(Files.getFileStore(root).type()).matches();
    } catch (IOException absent) {
      // A missing folder has no events to lose.
      return false;
    }
  }
}
