/** Crashes, sleep, damage and slowness cost no client its work. */
@NullMarked
package dev.goplex.it.resilience;

import org.jspecify.annotations.NullMarked;
