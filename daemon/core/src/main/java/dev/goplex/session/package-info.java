/**
 * Holds what the sessions of agents and of editors have in common. The classes of the agents'
 * sessions are in this package too, in the module {@code daemon/agents}.
 */
@NullMarked
package dev.goplex.session;

import org.jspecify.annotations.NullMarked;
