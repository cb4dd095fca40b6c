/**
 * Speaks LSP to one editor, on any transport. It handles the editor's lifecycle, open documents and
 * settings, and keeps its messages in order. The package {@code editors} decides which editor's
 * documents gopls has open at any time.
 */
@NullMarked
package dev.goplex.lsp;

import org.jspecify.annotations.NullMarked;
