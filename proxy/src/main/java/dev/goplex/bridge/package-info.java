/**
 * Relays a client's stdio to its daemon, and outlives that daemon. It reads a message's id and
 * method, and the bodies of lifecycle messages only. Every class that it loads costs each client
 * memory, so it uses no library.
 */
@NullMarked
package dev.goplex.bridge;

import org.jspecify.annotations.NullMarked;
