/** goplex's own tools and its hook give right answers and safe edits. */
@NullMarked
package dev.goplex.it.tools;

import org.jspecify.annotations.NullMarked;
