/** An answer agrees with the go command, or names what it leaves out. */
@NullMarked
package dev.goplex.it.coverage;

import org.jspecify.annotations.NullMarked;
