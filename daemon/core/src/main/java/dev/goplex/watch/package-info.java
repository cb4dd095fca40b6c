/**
 * Finds out what has changed on disk, exactly and on demand, and what that means for gopls. A
 * {@code SourceTree} compares the disk with its last snapshot; file events only say where to look.
 * The package knows nothing of gopls's protocols, and writes nothing into a user's tree.
 */
@NullMarked
package dev.goplex.watch;

import org.jspecify.annotations.NullMarked;
