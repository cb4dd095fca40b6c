/**
 * Reads settings from the user's file and a project's files, holds back those that are not trusted,
 * and merges the rest. It uses libraries, so no bridge may load it. Its methods block.
 */
@NullMarked
package dev.goplex.config;

import org.jspecify.annotations.NullMarked;
