/**
 * The daemon's one port: it tells the kinds of peer apart, lets in only the owner, and carries
 * their messages to a conversation.
 */
@NullMarked
package dev.goplex.listen;

import org.jspecify.annotations.NullMarked;
