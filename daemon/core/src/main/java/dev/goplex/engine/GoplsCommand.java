package dev.goplex.engine;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.FileUris;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * How an engine's gopls is run.
 *
 * @param configHome the folder of Go's telemetry mode; empty for the daemon's own
 * @param folder a private folder for sockets and scripts
 */
record GoplsCommand(Path gopls, Path go, String configHome, Path folder) {
  ProcessBuilder builder(String... arguments) {
    ProcessBuilder builder =
        GoProcesses.builder(
            go, Stream.concat(Stream.of(gopls.toString()), Stream.of(arguments)).toList());
    if (!configHome.isEmpty()) {
      builder.environment().put(BuildEnvironment.CONFIG_HOME, configHome);
    }
    return builder;
  }

  /** Starts one more session, in a process that ends with its input. */
  Process startSession() throws IOException {
    return builder("serve").redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  /**
   * Starts {@code gopls mcp} for the build that the parameters of LSP's {@code initialize}
   * describe.
   */
  Process startTools(JsonNode initialize) throws IOException {
    Path root = FileUris.toPath(initialize.at("/workspaceFolders/0/uri").asText());
    ProcessBuilder builder = builder("mcp").directory(requireNonNullElse(root, folder).toFile());
    JsonNode settings = initialize.path("initializationOptions");
    settings
        .path("env")
        .forEachEntry((name, value) -> builder.environment().put(name, value.asText()));
    for (JsonNode flag : settings.path("buildFlags")) {
      builder
          .environment()
          .merge(
              "GOFLAGS",
              flag.asText().replace(' ', ','),
              (flags, next) -> flags + (next.startsWith("-") ? " " : "=") + next);
    }
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }
}
