/**
 * Finds the daemon of a workspace, and starts it if there is none. It believes a record only after
 * the handshake, and never signals a process.
 */
@NullMarked
package dev.goplex.connect;

import org.jspecify.annotations.NullMarked;
