/**
 * Changes to files that are offered to agents: how they are shown, how they are remembered, and the
 * one place where goplex writes into a user's tree.
 */
@NullMarked
package dev.goplex.edits;

import org.jspecify.annotations.NullMarked;
