/**
 * The modules of the repository that a call concerns: which of them the agent's folder covers,
 * which reach another, and which mention a name. It reads the disk, and loads nothing.
 */
@NullMarked
package dev.goplex.modules;

import org.jspecify.annotations.NullMarked;
