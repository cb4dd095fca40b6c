package dev.goplex.engine;

import dev.goplex.loop.Failure;

/** gopls went away before it answered. A request that only reads may be asked again. */
public final class EngineLost extends Failure {
  private final boolean planned;

  public EngineLost(String reason, boolean planned) {
    super(reason);
    this.planned = planned;
  }

  /** Whether goplex ended gopls on purpose, so that the request cannot have been the cause. */
  public boolean isPlanned() {
    return planned;
  }
}
