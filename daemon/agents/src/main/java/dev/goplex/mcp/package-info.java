/**
 * Speaks MCP to one agent, in every revision and on any transport. What a tool does is not its
 * business.
 */
@NullMarked
package dev.goplex.mcp;

import org.jspecify.annotations.NullMarked;
