/** Agents get MCP as from gopls itself, in every revision and on every transport. */
@NullMarked
package dev.goplex.it.agents;

import org.jspecify.annotations.NullMarked;
