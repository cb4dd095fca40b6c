/**
 * Renames a symbol in every module and build of the repository, and checks that they still compile.
 * gopls renames within one build, so this package merges the results of several; it offers changes
 * and writes nothing. It blocks, so it runs off the loop.
 */
@NullMarked
package dev.goplex.rename;

import org.jspecify.annotations.NullMarked;
