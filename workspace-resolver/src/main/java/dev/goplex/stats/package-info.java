/**
 * The counters' weekly files, which daemons add to, and the charts that are drawn from them.
 * Nothing here leaves the machine, and no bridge loads this package.
 */
@NullMarked
package dev.goplex.stats;

import org.jspecify.annotations.NullMarked;
