/**
 * Provides the one thread that owns all of the daemon's state, and what all code on that thread
 * shares: the log, failures and cancellation. Futures that pass between packages complete on this
 * thread.
 */
@NullMarked
package dev.goplex.loop;

import org.jspecify.annotations.NullMarked;
