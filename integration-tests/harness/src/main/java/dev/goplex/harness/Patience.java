package dev.goplex.harness;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** How long anything may take before it counts as hung. No test measures speed by it. */
public final class Patience {
  /** Sixty seconds, unless the system property {@code goplex.patience} gives another number. */
  public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("goplex.patience", 60));

  private Patience() {}

  public static ConditionFactory await(String what) {
    return Awaitility.await(what)
        .atMost(LIMIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .pollInSameThread()
        .dontCatchUncaughtExceptions();
  }
}
