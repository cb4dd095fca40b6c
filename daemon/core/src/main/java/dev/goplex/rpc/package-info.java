/**
 * Implements the JSON-RPC that the daemon speaks to clients and to gopls: JSON trees, LSP's
 * framing, and the table of requests that await a response. It knows no particular method.
 */
@NullMarked
package dev.goplex.rpc;

import org.jspecify.annotations.NullMarked;
