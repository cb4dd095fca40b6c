/**
 * Speaks MCP to one agent, in every revision and on any transport. It does not know what any tool
 * does.
 */
@NullMarked
package dev.goplex.mcp;

import org.jspecify.annotations.NullMarked;
