/**
 * Tests of the installed product with the real gopls, one class for each topic. Where a daemon's
 * start is not the point, a class shares one sandbox, and its tests leave the files as they were.
 */
@NullMarked
package dev.goplex.it;

import org.jspecify.annotations.NullMarked;
