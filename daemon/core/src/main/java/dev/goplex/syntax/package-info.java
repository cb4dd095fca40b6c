/**
 * Parses Go source down to its declarations, even if it does not compile. It knows no types: only
 * gopls can say what a name refers to. Everything here is pure.
 */
@NullMarked
package dev.goplex.syntax;

import org.jspecify.annotations.NullMarked;
