/**
 * Finds the modules of the repository that a call concerns: which of them are below the agent's
 * folder, which depend on another, and which mention a name. It reads the disk, and loads nothing
 * into gopls.
 */
@NullMarked
package dev.goplex.modules;

import org.jspecify.annotations.NullMarked;
