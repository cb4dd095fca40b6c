/**
 * Relays a client's stdio to its daemon, and moves the client to a new daemon if that one ends. It
 * reads each message's id and method, and parses more only where it must, as for lifecycle
 * messages. Every class that a bridge loads costs each client memory, so this package uses no
 * library.
 */
@NullMarked
package dev.goplex.bridge;

import org.jspecify.annotations.NullMarked;
