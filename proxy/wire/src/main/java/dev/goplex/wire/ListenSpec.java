package dev.goplex.wire;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code goplex serve --listen} asks for.
 *
 * @param certificate a PEM file, given together with {@code key}; null for a self-signed one
 */
public record ListenSpec(HostPort address, @Nullable Path certificate, @Nullable Path key) {}
