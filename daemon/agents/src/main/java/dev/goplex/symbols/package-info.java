/**
 * Finds Go symbols by the names that agents use for them, follows their types, and chooses the
 * builds that can use them. Declarations are parsed from the source, and gopls is asked what a name
 * in the source refers to. Its methods block, so they run off the loop.
 */
@NullMarked
package dev.goplex.symbols;

import org.jspecify.annotations.NullMarked;
