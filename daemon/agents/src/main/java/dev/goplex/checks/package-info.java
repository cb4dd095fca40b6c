/**
 * Formats compile errors for people and models: positions count from 1, and repetitive errors are
 * folded into a count. For a hook, it reports only the errors that a conversation has not been told
 * of. It blocks, so it runs off the loop.
 */
@NullMarked
package dev.goplex.checks;

import org.jspecify.annotations.NullMarked;
