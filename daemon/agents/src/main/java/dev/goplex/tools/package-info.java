/**
 * Lists the tools that agents can call, and takes each call to the session that answers it. It
 * knows nothing of MCP's revisions or transports.
 */
@NullMarked
package dev.goplex.tools;

import org.jspecify.annotations.NullMarked;
