/**
 * Says where state lives and how a daemon is named: its folder, its series of ports and its
 * generation. Files here are private to the user, and appear whole or not at all.
 */
@NullMarked
package dev.goplex.state;

import org.jspecify.annotations.NullMarked;
