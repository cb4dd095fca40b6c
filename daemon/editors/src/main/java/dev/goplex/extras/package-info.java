/**
 * Improves gopls's answers to editors, with one {@code Extra} for each improvement. An extra first
 * checks cheaply, on the loop, whether it may apply, and only then does its work on a worker
 * thread. If an extra fails, the answer stays as it was.
 */
@NullMarked
package dev.goplex.extras;

import org.jspecify.annotations.NullMarked;
