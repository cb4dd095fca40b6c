/**
 * Drives the installed product from outside, as its users do. A {@link dev.goplex.harness.Sandbox}
 * is one user's machine, and everything else is made from it. Only {@link
 * dev.goplex.harness.EndToEnd} and its extension need JUnit, so the benchmark uses the rest too.
 */
@NullMarked
package dev.goplex.harness;

import org.jspecify.annotations.NullMarked;
