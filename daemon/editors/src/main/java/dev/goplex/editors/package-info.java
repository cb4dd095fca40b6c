/**
 * Lets several editors share one gopls session, while each gets the answers that a gopls of its own
 * would give. The daemon keeps every editor's open documents (its view), and gopls has one view
 * open at a time. Answers and diagnostics go only to the editors whose view they were computed for.
 */
@NullMarked
package dev.goplex.editors;

import org.jspecify.annotations.NullMarked;
