package dev.goplex.daemon;

import java.time.Duration;

/** Decides when an engine has outgrown {@code max-memory}, and when renewing it would not help. */
final class MemoryLimit {
  /**
   * If a renewed engine exceeds the limit within this time, it really needs that much memory, and
   * has not merely grown.
   */
  private static final Duration YOUNG_ENGINE_AGE = Duration.ofMinutes(10);

  enum Verdict {
    KEEP,
    RENEW,
    /** The renewed engine is over the limit too, so it is left alone until it has grown by half. */
    TOLERATE
  }

  private long toleratedSize;
  private boolean renewed;

  Verdict judge(long limit, long size, Duration age) {
    if (size <= Math.max(limit, toleratedSize + toleratedSize / 2)) {
      return Verdict.KEEP;
    }
    if (renewed && age.compareTo(YOUNG_ENGINE_AGE) < 0) {
      toleratedSize = size;
      return Verdict.TOLERATE;
    }
    renewed = true;
    return Verdict.RENEW;
  }
}
