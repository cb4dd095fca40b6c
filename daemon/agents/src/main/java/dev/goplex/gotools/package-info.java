/**
 * Implements goplex's own tools for agents, with one class for each tool. The tools answer in plain
 * text, within a limit on size, and run off the loop.
 */
@NullMarked
package dev.goplex.gotools;

import org.jspecify.annotations.NullMarked;
