/** What {@code scripts/install} has put on a machine, and how it is taken away again. */
@NullMarked
package dev.goplex.uninstall;

import org.jspecify.annotations.NullMarked;
