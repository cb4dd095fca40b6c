/** A client on another machine works as a local one does. */
@NullMarked
package dev.goplex.it.remote;

import org.jspecify.annotations.NullMarked;
