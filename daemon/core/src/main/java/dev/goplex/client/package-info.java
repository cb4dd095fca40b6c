/**
 * Defines what all transports and protocols have in common: who a client is, and how messages pass
 * between the client and the daemon. Protocols and transports meet only here.
 */
@NullMarked
package dev.goplex.client;

import org.jspecify.annotations.NullMarked;
