/**
 * Finds the workspace and the project that a folder belongs to, as the go command and git would. It
 * reads a few files, and looks at a bounded part of a tree.
 */
@NullMarked
package dev.goplex.workspace;

import org.jspecify.annotations.NullMarked;
