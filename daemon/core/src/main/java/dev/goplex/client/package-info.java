/**
 * What every way into the daemon has in common: who a client is, and how messages pass between it
 * and its transport. Protocols and transports meet only here.
 */
@NullMarked
package dev.goplex.client;

import org.jspecify.annotations.NullMarked;
