/**
 * The benchmark and the demo, which drive the installed product through the test harness. A {@link
 * dev.goplex.bench.Scenario} measures a group of figures for each contender, and checks each answer
 * that it times. A new group is one more such class, and one more entry in {@link
 * dev.goplex.bench.Bench}.
 */
@NullMarked
package dev.goplex.bench;

import org.jspecify.annotations.NullMarked;
