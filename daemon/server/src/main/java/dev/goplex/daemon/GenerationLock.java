package dev.goplex.daemon;

import dev.goplex.rpc.Json;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.PrivateFiles;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.DaemonRecord;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The file lock that makes a daemon the only one of its generation, and the record through which
 * clients find that daemon. The methods block.
 */
final class GenerationLock implements Registration {
  private static final int YIELD_MILLIS = 2000;
  private static final long TAKE_OVER_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final DaemonFolder folder;
  private final String generation;
  private final FileLock lock;
  private final Object lockIdentity;
  private @Nullable DaemonRecord published;

  private GenerationLock(DaemonFolder folder, String generation, FileLock lock) throws IOException {
    this.folder = folder;
    this.generation = generation;
    this.lock = lock;
    this.lockIdentity = identity();
  }

  /** Takes the lock for the life of this process; null if another has it. */
  static @Nullable GenerationLock take(DaemonFolder folder, String generation) throws IOException {
    FileChannel file = PrivateFiles.open(folder.lock(generation), StandardOpenOption.WRITE);
    FileLock lock = file.tryLock();
    if (lock == null) {
      file.close();
      return null;
    }
    return new GenerationLock(folder, generation, lock);
  }

  /** As {@link #take}, but a background daemon that has the lock is asked to stop. */
  static @Nullable GenerationLock takeOver(DaemonFolder folder, String generation)
      throws IOException {
    // While the starter's lock is held, the bridges of the old daemon cannot start a replacement.
    try (FileChannel starter = PrivateFiles.open(folder.starterLock(), StandardOpenOption.WRITE);
        FileLock held = starter.lock()) {
      long begun = System.nanoTime();
      GenerationLock acquired = take(folder, generation);
      while (acquired == null
          && System.nanoTime() - begun < TAKE_OVER_NANOS
          && !refusesToMakeWay(DaemonRecord.read(folder.record(generation)))) {
        LockSupport.parkNanos(PAUSE_NANOS);
        acquired = take(folder, generation);
      }
      return acquired;
    }
  }

  private static boolean refusesToMakeWay(@Nullable DaemonRecord holder) {
    if (holder == null) {
      return false;
    }
    try (DaemonLink link = DaemonLink.open(holder, YIELD_MILLIS)) {
      return Json.parse(link.control("make-way")).has("error");
    } catch (IOException startingOrStopping) {
      return false;
    }
  }

  @Override
  public String generation() {
    return generation;
  }

  /** Asks the daemons of other generations to give up the port. */
  void supersedeOthers() {
    for (Path file : folder.records()) {
      DaemonRecord other = file.equals(folder.record(generation)) ? null : DaemonRecord.read(file);
      if (other != null) {
        try (DaemonLink link = DaemonLink.open(other, YIELD_MILLIS)) {
          link.control("yield");
        } catch (IOException gone) {
          // Its record was stale; or it hangs, and this daemon takes the next port.
          removeIfOrphaned(file);
        }
      }
    }
  }

  /**
   * Deletes the record of another generation if no process holds its lock. Only a daemon of the
   * same generation would replace a crashed daemon's record, and none may ever run again. Never
   * call this for our own record: closing any descriptor of a file drops the process's lock on that
   * file.
   */
  private void removeIfOrphaned(Path record) {
    try (FileChannel file = PrivateFiles.open(folder.lockOf(record), StandardOpenOption.WRITE)) {
      if (file.tryLock() != null) {
        Files.deleteIfExists(record);
      }
    } catch (IOException unwritable) {
      // The next daemon tries again.
    }
  }

  @Override
  public synchronized void publish(DaemonRecord record) throws IOException {
    if (lock.isValid()) {
      record.publish(folder.record(generation));
      published = record;
    }
  }

  @Override
  public synchronized boolean republishIfHeld() {
    if (!isHeld()) {
      return false;
    }
    try {
      if (published != null && !published.equals(DaemonRecord.read(folder.record(generation)))) {
        publish(published);
      }
    } catch (IOException diskFull) {
      // Attached clients are still served, and the next round tries again.
    }
    return true;
  }

  @Override
  public synchronized void withdraw() throws IOException {
    try (FileChannel held = lock.channel()) {
      if (isHeld()) {
        Files.deleteIfExists(folder.record(generation));
      }
    }
  }

  /**
   * False once the lock file has been deleted, because another daemon can then lock a new file of
   * the same name.
   */
  private boolean isHeld() {
    try {
      return lock.isValid() && identity().equals(lockIdentity);
    } catch (IOException deleted) {
      return false;
    }
  }

  private Object identity() throws IOException {
    BasicFileAttributes file =
        Files.readAttributes(folder.lock(generation), BasicFileAttributes.class);
    return Objects.requireNonNullElse(file.fileKey(), file.creationTime());
  }
}
