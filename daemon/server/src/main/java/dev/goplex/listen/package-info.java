/**
 * Listens on the daemon's port, which bridges, LSP editors and HTTP clients all use. It recognizes
 * the protocol from a connection's first bytes, lets in only the daemon's owner, and passes each
 * peer's messages to a conversation.
 */
@NullMarked
package dev.goplex.listen;

import org.jspecify.annotations.NullMarked;
