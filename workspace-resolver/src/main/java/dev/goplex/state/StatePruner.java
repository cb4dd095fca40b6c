package dev.goplex.state;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Deletes the state that nothing has used for 30 days, and that is made again when it is needed.
 */
public final class StatePruner {
  private static final long DAY_MILLIS = 24 * 60 * 60 * 1000L;
  private static final long KEPT_MILLIS = 30 * DAY_MILLIS;

  private final StateFolder state;
  private final long now;

  /** {@code now} is in milliseconds since 1970, as files' times are. */
  public StatePruner(StateFolder state, long now) {
    this.state = state;
    this.now = now;
  }

  /**
   * Prunes, unless some process has done so within a day. It blocks.
   *
   * @param ownLock the lock that this process holds, if any; opening that file again would release
   *     it
   */
  public void pruneIfDue(@Nullable Path ownLock) {
    Path stamp = state.root().resolve("pruned");
    if (Math.abs(now - stamp.toFile().lastModified()) < DAY_MILLIS
        || !state.root().toFile().isDirectory()) {
      return;
    }
    try {
      PrivateFiles.publish(stamp, new byte[0]);
      for (Path folder : entriesOf(state.daemons())) {
        pruneDaemon(new DaemonFolder(folder), ownLock);
      }
      for (Path folder :
          List.of(
              state.mirrors(),
              state.root().resolve("catalogs"),
              state.root().resolve("settings"))) {
        for (Path entry : entriesOf(folder)) {
          // A settings file's last good content cannot be made again.
          if (isOld(entry) && !entry.toFile().getName().startsWith("good-")) {
            FileTrees.delete(entry);
          }
        }
      }
    } catch (IOException | OverlappingFileLockException inUse) {
      // What is left is tried again tomorrow.
    }
  }

  /** While this holds the starter's lock, no bridge starts a daemon in the folder. */
  private void pruneDaemon(DaemonFolder folder, @Nullable Path ownLock) throws IOException {
    List<Path> old = new ArrayList<>();
    boolean unused = true;
    for (Path entry : entriesOf(folder.path())) {
      // The URLs that "goplex url" has printed must keep working, so their file is never pruned.
      if (!entry.equals(folder.starterLock()) && !entry.equals(folder.addresses())) {
        unused &= isOld(entry) && old.add(entry);
      }
    }
    if (old.isEmpty()) {
      return;
    }
    try (FileChannel starter = PrivateFiles.open(folder.starterLock(), StandardOpenOption.WRITE)) {
      if (starter.tryLock() == null) {
        return;
      }
      for (Path entry : old) {
        String name = entry.toFile().getName();
        if (name.endsWith(".lock")) {
          unused &=
              !entry.equals(ownLock)
                  && deleteIfEnded(folder, name.substring(0, name.lastIndexOf('.')));
        }
      }
      if (unused) {
        old.add(folder.starterLock());
        for (Path entry : old) {
          FileTrees.delete(entry);
        }
      }
    }
    if (unused) {
      folder.path().toFile().delete();
    }
  }

  /** Deletes a generation's record and lock; false if its daemon runs. */
  private static boolean deleteIfEnded(DaemonFolder folder, String generation) throws IOException {
    try (FileChannel lock = PrivateFiles.open(folder.lock(generation), StandardOpenOption.WRITE)) {
      if (lock.tryLock() == null) {
        return false;
      }
      Files.deleteIfExists(folder.record(generation));
      Files.delete(folder.lock(generation));
      return true;
    }
  }

  private boolean isOld(Path entry) throws IOException {
    return now - Files.getLastModifiedTime(entry, LinkOption.NOFOLLOW_LINKS).toMillis()
        > KEPT_MILLIS;
  }

  private static List<Path> entriesOf(Path folder) {
    List<Path> entries = new ArrayList<>();
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      entries.add(folder.resolve(name));
    }
    return entries;
  }
}
