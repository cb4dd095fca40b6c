package dev.goplex.session;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import java.nio.file.Path;
import java.util.Set;

/**
 * What an attempt at a call depends on has changed under it, so its answer may be true of no
 * version of the tree. It is no {@link Failure}: no tool may catch it, and the call is repeated.
 */
@Internal
public final class TreeChanged extends RuntimeException {
  /** The changed files that the answer depends on; empty if they are not known. */
  public final transient Set<Path> culprits;

  /** All files that changed during the attempt. */
  public final transient Set<Path> changed;

  TreeChanged(Set<Path> culprits, Set<Path> changed) {
    super(null, null, false, false);
    this.culprits = culprits;
    this.changed = changed;
  }
}
