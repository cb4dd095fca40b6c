/**
 * Keeps gopls sessions fresh. A session holds all that gopls must be told, so it can throw its
 * connection away and build another at any time: that one mechanism serves changes that gopls
 * cannot follow, crashes and sleep.
 */
@NullMarked
package dev.goplex.session;

import org.jspecify.annotations.NullMarked;
