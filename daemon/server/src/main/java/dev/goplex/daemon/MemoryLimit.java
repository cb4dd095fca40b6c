package dev.goplex.daemon;

import java.time.Duration;

/** Decides when an engine has outgrown {@code max-memory}, and when renewing it would not help. */
final class MemoryLimit {
  /** An engine that is too large again this soon needs that much, and has not merely grown. */
  private static final Duration YOUTH = Duration.ofMinutes(10);

  enum Verdict {
    KEEP,
    RENEW,
    /** A renewed engine is as large, so it is left alone until it has grown by half. */
    TOLERATE
  }

  private long need;
  private boolean renewed;

  Verdict judge(long limit, long size, Duration age) {
    if (size <= Math.max(limit, need + need / 2)) {
      return Verdict.KEEP;
    }
    if (renewed && age.compareTo(YOUTH) < 0) {
      need = size;
      return Verdict.TOLERATE;
    }
    renewed = true;
    return Verdict.RENEW;
  }
}
