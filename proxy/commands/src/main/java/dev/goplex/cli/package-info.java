/**
 * Holds the commands of the command line, one class each, and the helpers that format their output
 * for a terminal. Commands that need a daemon reach it through the same connector as a bridge.
 */
@NullMarked
package dev.goplex.cli;

import org.jspecify.annotations.NullMarked;
