/**
 * Reads settings from the user's file and from a project's, holds back what is not trusted, and
 * lays them over one another. It uses libraries, so no bridge may load it. Its methods block.
 */
@NullMarked
package dev.goplex.config;

import org.jspecify.annotations.NullMarked;
