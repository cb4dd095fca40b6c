/**
 * Holds the edits that are offered to agents, and formats them as diffs. It is the one place where
 * goplex writes into a user's tree.
 */
@NullMarked
package dev.goplex.edits;

import org.jspecify.annotations.NullMarked;
