/**
 * HTTP on the daemon's port: who may ask, and MCP's two transports over it. Their messages go to
 * the same conversations as a bridge's.
 */
@NullMarked
package dev.goplex.http;

import org.jspecify.annotations.NullMarked;
