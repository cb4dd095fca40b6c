/**
 * Serves clients whose disk is not the daemon's. Their paths are translated at the edge of a
 * conversation, so that nothing inside knows of another machine, and files that only the server has
 * are copied to them.
 */
@NullMarked
package dev.goplex.remote;

import org.jspecify.annotations.NullMarked;
