/**
 * What worked with the last release still works. Each test asks the release itself, built from its
 * commit.
 */
@NullMarked
package dev.goplex.it.compatibility;

import org.jspecify.annotations.NullMarked;
