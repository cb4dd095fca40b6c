/**
 * Says where goplex keeps its state, and derives a daemon's name, folder, ports and generation. The
 * files that it writes are private to the user, and are replaced atomically.
 */
@NullMarked
package dev.goplex.state;

import org.jspecify.annotations.NullMarked;
