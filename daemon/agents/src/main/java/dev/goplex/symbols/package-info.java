/**
 * Finds Go symbols by the names that agents know them by, and follows their types. Declarations are
 * read from the source; what a name in the source refers to is asked of gopls. Its methods block,
 * so they run off the loop.
 */
@NullMarked
package dev.goplex.symbols;

import org.jspecify.annotations.NullMarked;
