/**
 * Tells which operating system goplex runs on, and holds code that differs between systems. It
 * depends on no other package, so that every package may use it.
 */
@NullMarked
package dev.goplex.platform;

import org.jspecify.annotations.NullMarked;
