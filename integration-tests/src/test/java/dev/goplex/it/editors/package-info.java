/** An editor gets what a gopls of its own would give it. */
@NullMarked
package dev.goplex.it.editors;

import org.jspecify.annotations.NullMarked;
