/**
 * Runs and supervises gopls, and opens sealed connections to it. It knows nothing of clients or of
 * files that change.
 */
@NullMarked
package dev.goplex.engine;

import org.jspecify.annotations.NullMarked;
