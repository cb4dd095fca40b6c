/**
 * Serves the status page: its files, the event stream that updates it, and its buttons. Nothing
 * here is loaded until the page is requested, and nothing runs unless a stream is open. An open
 * page does not count as a client, and does not start gopls.
 */
@NullMarked
package dev.goplex.page;

import org.jspecify.annotations.NullMarked;
