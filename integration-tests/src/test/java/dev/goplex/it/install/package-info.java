/** goplex installs, is set up, upgrades and uninstalls without loss. */
@NullMarked
package dev.goplex.it.install;

import org.jspecify.annotations.NullMarked;
