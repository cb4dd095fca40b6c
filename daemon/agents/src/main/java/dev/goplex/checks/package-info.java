/**
 * Compile errors as people and models read them: counted from 1, folded, and for a hook, only those
 * that a conversation has not heard of. It blocks, so it runs off the loop.
 */
@NullMarked
package dev.goplex.checks;

import org.jspecify.annotations.NullMarked;
