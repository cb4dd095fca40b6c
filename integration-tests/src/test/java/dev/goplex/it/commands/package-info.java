/** The commands, the settings files and the dashboard do what the manual says. */
@NullMarked
package dev.goplex.it.commands;

import org.jspecify.annotations.NullMarked;
