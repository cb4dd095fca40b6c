/**
 * What differs between operating systems. It depends on nothing else, so that every package may ask
 * it.
 */
@NullMarked
package dev.goplex.platform;

import org.jspecify.annotations.NullMarked;
