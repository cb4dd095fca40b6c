/**
 * Speaks LSP to one editor, on any transport: its lifecycle, its documents, its settings and the
 * order of its messages. What gopls is shown, and when, is the business of the package editors.
 */
@NullMarked
package dev.goplex.lsp;

import org.jspecify.annotations.NullMarked;
