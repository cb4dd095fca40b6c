package dev.goplex.engine;

import dev.goplex.loop.Failure;
import java.util.Optional;

/**
 * How often a request that only reads may still be repeated, by the cause of its failure. A crash
 * may be the request's own doing, so it allows fewer repeats than a restart that goplex chose.
 */
public record RetryPolicy(int afterCrash, int afterRestart, int afterTreeChange) {
  public static final RetryPolicy AGENT_CALL = new RetryPolicy(1, 5, 6);
  public static final RetryPolicy EDITOR_REQUEST = new RetryPolicy(1, Integer.MAX_VALUE, 0);

  /** Why an attempt failed, or why its result cannot be used. */
  public enum Cause {
    /** gopls died, or stopped answering. */
    CRASH,
    /** goplex itself ended gopls, or the session. */
    RESTART,
    /** Files that the answer depends on changed meanwhile. */
    TREE_CHANGE;

    /** The cause of an error; empty if another attempt would fail in the same way. */
    public static Optional<Cause> of(Throwable error) {
      return Failure.cause(error) instanceof EngineLost lost
          ? Optional.of(lost.isPlanned() ? RESTART : CRASH)
          : Optional.empty();
    }
  }

  /**
   * The policy that remains after one more repeat for this cause; empty if no repeat is allowed.
   */
  public Optional<RetryPolicy> after(Cause cause) {
    RetryPolicy left =
        switch (cause) {
          case CRASH ->
              new RetryPolicy(afterCrash - 1, Math.max(0, afterRestart - 1), afterTreeChange);
          case RESTART -> new RetryPolicy(afterCrash, afterRestart - 1, afterTreeChange);
          case TREE_CHANGE -> new RetryPolicy(afterCrash, afterRestart, afterTreeChange - 1);
        };
    return Optional.of(left)
        .filter(
            policy ->
                policy.afterCrash >= 0 && policy.afterRestart >= 0 && policy.afterTreeChange >= 0);
  }
}
