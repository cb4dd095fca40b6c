/**
 * Decides which files a build includes, and finds a build for a file that the client's own build
 * leaves out. It follows the go command's rules for file names, {@code //go:build} lines and cgo,
 * and reads no file.
 */
@NullMarked
package dev.goplex.builds;

import org.jspecify.annotations.NullMarked;
