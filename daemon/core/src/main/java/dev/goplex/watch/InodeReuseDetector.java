package dev.goplex.watch;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Detects files for which gopls's cache may hold wrong content. gopls caches file contents by inode
 * and mtime, for the life of its process and regardless of path. The same pair can come back with
 * other content after {@code cp -p}, or when an unpacked archive reuses inodes. So this class
 * remembers what each pair held. All trees share one instance, from their own threads.
 */
final class InodeReuseDetector {
  private static final int LIMIT = 100_000;

  /** gopls does not cache a file until its mtime is 2 s old. */
  private static final long YOUNG_MILLIS = 1500;

  private final Map<Long, Long> hashes = new HashMap<>();

  /** Remembers a version of a file that has been replaced or deleted. */
  synchronized void retire(SourceFile file) {
    long age = System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(file.stamp().modified());
    if (age > YOUNG_MILLIS && hashes.size() <= LIMIT) {
      hashes.put(key(file), file.hash());
    }
  }

  /**
   * Whether gopls might use the cached content of another file for this one. Once more than {@link
   * #LIMIT} versions are remembered, this is true of every file.
   */
  synchronized boolean couldBeMistaken(SourceFile file) {
    Long earlier = hashes.remove(key(file));
    return (earlier != null && earlier != file.hash()) || hashes.size() > LIMIT;
  }

  /** Forgets all retired versions. Call it when the engines that may have cached them are ended. */
  synchronized void forget() {
    hashes.clear();
  }

  private static long key(SourceFile file) {
    return file.stamp().identity() * 0x9E3779B97F4A7C15L + file.stamp().modified();
  }
}
