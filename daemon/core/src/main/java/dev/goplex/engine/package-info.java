/**
 * Runs and supervises gopls, and opens sealed links to it: sessions whose MCP tools no other
 * connection can use. It knows nothing of clients or of files that change.
 */
@NullMarked
package dev.goplex.engine;

import org.jspecify.annotations.NullMarked;
