/**
 * Keeps the agents' gopls sessions up to date with the disk, routes calls to them, and caches their
 * answers. A session holds all that gopls must be told, so it can throw its link away and open
 * another at any time. That one mechanism handles crashes, sleep, and changes that gopls cannot
 * follow.
 */
@NullMarked
package dev.goplex.session;

import org.jspecify.annotations.NullMarked;
