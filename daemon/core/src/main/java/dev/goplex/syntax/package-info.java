/**
 * Reads Go source as far as its declarations, also where it does not compile. It knows no types:
 * what a name refers to is for gopls to say. Everything here is pure.
 */
@NullMarked
package dev.goplex.syntax;

import org.jspecify.annotations.NullMarked;
