/** Declares goplex's options, and works out their values. */
@NullMarked
package dev.goplex.settings;

import org.jspecify.annotations.NullMarked;
