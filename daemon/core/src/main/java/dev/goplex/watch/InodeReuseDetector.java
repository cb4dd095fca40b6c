package dev.goplex.watch;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * gopls caches file contents by inode and mtime, for the life of its process and across paths. This
 * remembers what such pairs held, to notice one that comes back with other content: after {@code cp
 * -p}, or when an unpacked archive reuses inodes. All trees share it, from their own threads.
 */
final class InodeReuseDetector {
  private static final int LIMIT = 100_000;

  /** gopls does not cache a file until its mtime is 2 s old. */
  private static final long YOUNG_MILLIS = 1500;

  private final Map<Long, Long> hashes = new HashMap<>();

  /** Remembers a version that a tree no longer holds. */
  synchronized void retire(SourceFile file) {
    long age = System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(file.stamp().modified());
    if (age > YOUNG_MILLIS && hashes.size() <= LIMIT) {
      hashes.put(key(file), file.hash());
    }
  }

  /** Whether gopls might take this file for another. Past the limit, any file might be. */
  synchronized boolean couldBeMistaken(SourceFile file) {
    Long earlier = hashes.remove(key(file));
    return (earlier != null && earlier != file.hash()) || hashes.size() > LIMIT;
  }

  /** No engine that read the retired versions is left. */
  synchronized void forget() {
    hashes.clear();
  }

  private static long key(SourceFile file) {
    return file.stamp().identity() * 0x9E3779B97F4A7C15L + file.stamp().modified();
  }
}
