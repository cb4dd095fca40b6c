package dev.goplex.checks;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Stores the errors that each conversation knows of in files, so that they outlast the daemon. */
final class ConversationFiles {
  private static final int FORMAT = 1;
  private static final Duration KEPT_FOR = Duration.ofDays(30);

  private final Path folder;

  ConversationFiles(Path folder) {
    this.folder = folder;
  }

  /** Empty if nothing was noted, or the file is damaged. */
  Optional<List<KnownError>> read(String key) {
    try {
      JsonNode stored = Json.parse(Files.readAllBytes(fileOf(key)));
      return Optional.of(stored)
          .filter(any -> stored.path("format").asInt() == FORMAT)
          .map(
              any ->
                  stored
                      .path("errors")
                      .valueStream()
                      .map(
                          one ->
                              new KnownError(
                                  one.path("file").asText(),
                                  one.path("message").asText(),
                                  one.path("code").asText(),
                                  one.path("preexisting").asBoolean()))
                      .toList());
    } catch (IOException | RpcError absentOrDamaged) {
      return Optional.empty();
    }
  }

  void write(String key, List<KnownError> errors) {
    List<ObjectNode> stored =
        errors.stream()
            .map(
                one ->
                    Json.object(
                        "file",
                        one.file(),
                        "message",
                        one.message(),
                        "code",
                        one.code(),
                        "preexisting",
                        one.preexisting()))
            .toList();
    try {
      PrivateFiles.publish(
          fileOf(key), Json.bytes(Json.object("format", FORMAT, "errors", stored)));
    } catch (IOException diskFull) {
      // The only harm is that the conversation is told of these errors again.
    }
  }

  void deleteOld() {
    long oldest = System.currentTimeMillis() - KEPT_FOR.toMillis();
    Stream.of(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .filter(file -> file.lastModified() < oldest)
        .forEach(File::delete);
  }

  private Path fileOf(String key) {
    return folder.resolve(Long.toHexString(Fingerprint.of(key)) + ".json");
  }
}
