/**
 * Puts goplex into the configuration files of agent clients, and takes it out again. Edits are
 * splices of the text, and a parser checks each one before anything is written.
 */
@NullMarked
package dev.goplex.setup;

import org.jspecify.annotations.NullMarked;
