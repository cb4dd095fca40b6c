/**
 * Finds the daemon of a workspace and connects to it, starting it if none runs; it also connects to
 * daemons on other machines. A daemon's record is trusted only after a successful handshake, and a
 * recorded pid is never signalled.
 */
@NullMarked
package dev.goplex.connect;

import org.jspecify.annotations.NullMarked;
