package dev.goplex.remote;

import dev.goplex.wire.RemotePreface.Mapping;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Which of a client's folders are which of the server's. The longest match wins, then the first.
 */
record PathMap(List<Mapping> mappings) {
  /** Null if no mapping covers the path. */
  @Nullable Path toServer(Path local) {
    return move(local, Mapping::local, Mapping::remote);
  }

  /** Null if no mapping covers the path. */
  @Nullable Path toClient(Path remote) {
    return move(remote, Mapping::remote, Mapping::local);
  }

  /** Translates a client's absolute path, and leaves any other text alone. */
  String textToServer(String text) {
    Path mapped =
        text.startsWith("/") && text.indexOf(0) < 0 ? toServer(Path.of(text).normalize()) : null;
    return mapped == null ? text : mapped.toString();
  }

  private @Nullable Path move(Path path, Function<Mapping, Path> from, Function<Mapping, Path> to) {
    return mappings.stream()
        .filter(mapping -> path.startsWith(from.apply(mapping)))
        .min(Comparator.comparingInt(mapping -> -from.apply(mapping).getNameCount()))
        .map(mapping -> to.apply(mapping).resolve(from.apply(mapping).relativize(path)))
        .orElse(null);
  }
}
