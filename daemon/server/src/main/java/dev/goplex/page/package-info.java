/**
 * The status page: its files, the stream that keeps it live, and its buttons. Nothing here is
 * loaded before the page is asked for, and nothing runs unless a stream is open. A page is no
 * client, and wakes no gopls.
 */
@NullMarked
package dev.goplex.page;

import org.jspecify.annotations.NullMarked;
