/**
 * The commands of the command line, one class each, and what they print with. They reach a daemon
 * through the same connector as a bridge.
 */
@NullMarked
package dev.goplex.cli;

import org.jspecify.annotations.NullMarked;
