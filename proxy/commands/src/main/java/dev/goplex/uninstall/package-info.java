/**
 * Lists the files that {@code scripts/install} has put on a machine, and the programs that it moved
 * aside. {@code goplex uninstall} uses the lists to delete the former and restore the latter.
 */
@NullMarked
package dev.goplex.uninstall;

import org.jspecify.annotations.NullMarked;
