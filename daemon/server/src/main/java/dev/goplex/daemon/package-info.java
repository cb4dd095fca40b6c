/**
 * The daemon's entry points, and the one place where its parts are put together and its life is
 * run: claiming a generation, giving way to a newer one, and stopping.
 */
@NullMarked
package dev.goplex.daemon;

import org.jspecify.annotations.NullMarked;
