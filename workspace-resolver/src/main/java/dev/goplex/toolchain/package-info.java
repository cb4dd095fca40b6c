/**
 * Finds the gopls and go binaries, and checks gopls's version. It also picks out of a client's
 * environment the variables that affect a build, which decide whether clients can share a session.
 */
@NullMarked
package dev.goplex.toolchain;

import org.jspecify.annotations.NullMarked;
