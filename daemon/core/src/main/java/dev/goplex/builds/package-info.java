/**
 * Which files a build includes, and which build would include a file that the client's own leaves
 * out. It follows the go command's rules for file names, {@code //go:build} lines and cgo, and
 * reads no file.
 */
@NullMarked
package dev.goplex.builds;

import org.jspecify.annotations.NullMarked;
