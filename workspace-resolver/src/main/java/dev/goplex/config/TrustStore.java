package dev.goplex.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The user's decisions to trust project files, each with the checksum of what was shown. */
public final class TrustStore {
  /** {@code settings} is what the user was shown. */
  public record Decision(Path file, String checksum, List<String> settings) {}

  private final Path file;

  public TrustStore(StateFolder state) {
    this.file = state.trust();
  }

  /** A store that cannot be read trusts nothing. */
  public List<Decision> all() {
    return StoredJson.read(file)
        .path("trusted")
        .valueStream()
        .map(
            one ->
                new Decision(
                    Path.of(one.path("file").asText()),
                    one.path("checksum").asText(),
                    one.path("settings").valueStream().map(JsonNode::asText).toList()))
        .toList();
  }

  boolean trusts(Risky risky) {
    String checksum = risky.checksum();
    return all().stream()
        .anyMatch(
            decision -> decision.file.equals(risky.file()) && decision.checksum.equals(checksum));
  }

  public void trust(Risky risky) throws IOException {
    update(
        decision -> decision.file.equals(risky.file()),
        List.of(new Decision(risky.file(), risky.checksum(), risky.lines())));
  }

  /** Removes the decisions that match, and returns them. */
  public List<Decision> revoke(Predicate<Decision> which) throws IOException {
    return update(which, List.of());
  }

  private List<Decision> update(Predicate<Decision> removed, List<Decision> added)
      throws IOException {
    try (FileChannel turn =
            PrivateFiles.open(file.resolveSibling("trust.lock"), StandardOpenOption.WRITE);
        FileLock lock = turn.lock()) {
      if (Files.exists(file) && StoredJson.read(file).isMissingNode()) {
        throw new IOException(
            file + " is damaged, or was written by a later goplex; mend it or move it away");
      }
      Map<Boolean, List<Decision>> parts =
          all().stream().collect(Collectors.partitioningBy(removed));
      ObjectNode stored = StoredJson.create();
      for (Decision decision :
          Stream.concat(requireNonNull(parts.get(false)).stream(), added.stream()).toList()) {
        ObjectNode one =
            stored
                .withArray("trusted")
                .addObject()
                .put("file", decision.file.toString())
                .put("checksum", decision.checksum);
        decision.settings.forEach(one.withArray("settings")::add);
      }
      PrivateFiles.publish(
          file, StoredJson.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(stored));
      return requireNonNull(parts.get(true));
    }
  }
}
