/**
 * Converts between offsets and LSP's positions, which count UTF-16 units, and applies and computes
 * LSP's text edits. Everything here is pure.
 */
@NullMarked
package dev.goplex.text;

import org.jspecify.annotations.NullMarked;
