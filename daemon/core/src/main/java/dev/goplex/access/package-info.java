/** Decides who is at the other end of a connection. Only the daemon's owner gets in. */
@NullMarked
package dev.goplex.access;

import org.jspecify.annotations.NullMarked;
