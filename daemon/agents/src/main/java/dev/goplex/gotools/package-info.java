/**
 * goplex's own tools for agents, one class each. They answer in plain text, within a limit on size,
 * and run off the loop.
 */
@NullMarked
package dev.goplex.gotools;

import org.jspecify.annotations.NullMarked;
