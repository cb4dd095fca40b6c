/**
 * The tools that agents call: their list, and the way from a call to the session that answers it.
 * It knows nothing of MCP's revisions or transports.
 */
@NullMarked
package dev.goplex.tools;

import org.jspecify.annotations.NullMarked;
