/**
 * Finds the gopls and go binaries, and picks the variables that decide a build out of a client's
 * environment.
 */
@NullMarked
package dev.goplex.toolchain;

import org.jspecify.annotations.NullMarked;
