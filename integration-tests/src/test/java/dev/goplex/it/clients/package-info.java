/** Real agents and editors work with goplex. */
@NullMarked
package dev.goplex.it.clients;

import org.jspecify.annotations.NullMarked;
