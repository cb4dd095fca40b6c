/**
 * Lets editors share a gopls session, each as if alone. The daemon keeps every editor's documents
 * and shows gopls one view at a time; answers and diagnostics go only to those whose view it is.
 */
@NullMarked
package dev.goplex.editors;

import org.jspecify.annotations.NullMarked;
