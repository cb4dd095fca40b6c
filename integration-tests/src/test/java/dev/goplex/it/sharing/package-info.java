/** Clients of one project meet at one gopls, each in its own workspace and environment. */
@NullMarked
package dev.goplex.it.sharing;

import org.jspecify.annotations.NullMarked;
