/**
 * Declares each of goplex's options once, with its default and its allowed values, and says where
 * settings files can be. It reads values from the environment; the package {@code config} reads the
 * files.
 */
@NullMarked
package dev.goplex.settings;

import org.jspecify.annotations.NullMarked;
