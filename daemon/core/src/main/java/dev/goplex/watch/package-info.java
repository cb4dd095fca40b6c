/**
 * Knows what changed on disk, exactly and on demand. A tree compares the disk with its last
 * snapshot; file events only say where to look. It knows nothing of gopls's protocols, and writes
 * nothing into a user's tree.
 */
@NullMarked
package dev.goplex.watch;

import org.jspecify.annotations.NullMarked;
