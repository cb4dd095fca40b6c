/**
 * What a bridge and its daemon agree on: the record, the handshake, the frames and the little JSON
 * that a bridge reads. It is the only package of this module that the daemon may use. It uses no
 * library, because every bridge pays for each class it loads.
 */
@NullMarked
package dev.goplex.wire;

import org.jspecify.annotations.NullMarked;
