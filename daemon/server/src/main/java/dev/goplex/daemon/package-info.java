/**
 * Holds the daemon's entry points, and puts its parts together. It also runs the daemon's
 * lifecycle: taking the lock of a generation, housekeeping, giving way to a newer generation, and
 * stopping.
 */
@NullMarked
package dev.goplex.daemon;

import org.jspecify.annotations.NullMarked;
