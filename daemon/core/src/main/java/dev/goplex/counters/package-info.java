/**
 * Counts what the daemon does, under names of the form chart:bucket. Counts never leave the
 * machine, and no name holds a path, a symbol or anything else that a client chose.
 */
@NullMarked
package dev.goplex.counters;

import org.jspecify.annotations.NullMarked;
