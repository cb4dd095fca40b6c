/**
 * Examines all that goplex depends on, from the toolchain to the clients' configuration. It reports
 * findings with their remedies, and repairs nothing.
 */
@NullMarked
package dev.goplex.doctor;

import org.jspecify.annotations.NullMarked;
