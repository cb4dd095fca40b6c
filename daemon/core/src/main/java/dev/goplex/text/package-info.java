/**
 * Go source as LSP addresses it: positions in UTF-16 units, and edits between them. Everything here
 * is pure.
 */
@NullMarked
package dev.goplex.text;

import org.jspecify.annotations.NullMarked;
