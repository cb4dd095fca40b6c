/** Only the owner gets in, and only trusted settings apply. */
@NullMarked
package dev.goplex.it.security;

import org.jspecify.annotations.NullMarked;
