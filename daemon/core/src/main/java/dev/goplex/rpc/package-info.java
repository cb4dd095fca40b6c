/**
 * JSON-RPC as the daemon speaks it to clients and to gopls: JSON trees, LSP's framing, and the
 * table of requests that await a response. It knows no method.
 */
@NullMarked
package dev.goplex.rpc;

import org.jspecify.annotations.NullMarked;
