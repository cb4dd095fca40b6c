/**
 * Serves clients on other machines. Their paths are translated as messages enter and leave a
 * conversation, so that the rest of the daemon sees only local paths. Files that only the server
 * has are copied to the client.
 */
@NullMarked
package dev.goplex.remote;

import org.jspecify.annotations.NullMarked;
