/** No answer is stale, whatever changes on disk. */
@NullMarked
package dev.goplex.it.freshness;

import org.jspecify.annotations.NullMarked;
