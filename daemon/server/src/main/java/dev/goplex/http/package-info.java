/**
 * Serves HTTP on the daemon's port, and checks who may send each request. It implements MCP's two
 * HTTP transports, Streamable HTTP and HTTP+SSE. Their messages go to the same kind of conversation
 * as a bridge's.
 */
@NullMarked
package dev.goplex.http;

import org.jspecify.annotations.NullMarked;
