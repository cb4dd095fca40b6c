package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Asks Watchman what has changed below some folders. Before it answers, Watchman makes a cookie
 * file and waits for its event, so an answer has every change that finished before the question.
 */
final class WatchmanRoots {
  private static final int SYNC_MILLIS = 20_000;

  /**
   * A root as Watchman knows it.
   *
   * @param project the folder that Watchman watches, at or above the root
   * @param relative the root's path relative to {@code project}
   * @param unwatched the folders that the project's {@code .watchmanconfig} tells Watchman to
   *     ignore
   */
  private record Watch(
      Path real, String project, String relative, List<Path> unwatched, String clock) {}

  private final Map<String, String> environment;

  /** Empty for a root that does not exist. */
  private final Map<Path, Optional<Watch>> roots = new LinkedHashMap<>();

  private @Nullable WatchmanConnection connection;

  WatchmanRoots(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Follows a folder from now on. */
  void add(Path root) throws IOException {
    roots.put(root, root.toFile().isDirectory() ? Optional.of(watch(root)) : Optional.empty());
  }

  void remove(Path root) {
    roots.remove(root);
  }

  /** Adds the changes since the last call to {@code pendingEvents}. */
  void collect(PendingEvents pendingEvents) throws IOException {
    for (Path root : List.copyOf(roots.keySet())) {
      Optional<Watch> watch = requireNonNull(roots.get(root));
      boolean followed =
          watch.isPresent()
              ? query(root, watch.get(), pendingEvents)
              : !root.toFile().isDirectory();
      if (!followed) {
        add(root);
        pendingEvents.lostEverything();
      }
    }
  }

  void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (IOException closedAnyway) {
      // Watchman keeps nothing for a connection.
    }
    connection = null;
  }

  /** False if Watchman has lost track, as when the folder was replaced. */
  private boolean query(Path root, Watch watch, PendingEvents pendingEvents) throws IOException {
    if (!RealPaths.of(root).equals(watch.real)) {
      return false;
    }
    ObjectNode query =
        Json.object(
            "since",
            watch.clock,
            "fields",
            List.of("name"),
            "sync_timeout",
            SYNC_MILLIS,
            "empty_on_fresh_instance",
            true);
    JsonNode answer;
    try {
      answer =
          ask(
              "query",
              watch.project,
              watch.relative.isEmpty() ? query : query.put("relative_root", watch.relative));
    } catch (WatchmanConnection.Refusal refusal) {
      if (String.valueOf(refusal.getMessage()).contains("sync")) {
        throw refusal;
      }
      return false;
    }
    answer.path("files").forEach(name -> pendingEvents.named(root.resolve(name.asText())));
    watch.unwatched.forEach(pendingEvents::overflowed);
    roots.put(
        root,
        Optional.of(
            new Watch(
                watch.real,
                watch.project,
                watch.relative,
                watch.unwatched,
                answer.path("clock").asText())));
    return !answer.path("is_fresh_instance").asBoolean();
  }

  private Watch watch(Path root) throws IOException {
    Path real = RealPaths.of(root);
    JsonNode watched = ask("watch-project", real.toString());
    String project = watched.path("watch").asText();
    List<Path> unwatched =
        ask("get-config", project)
            .at("/config/ignore_dirs")
            .valueStream()
            .map(name -> Path.of(project).resolve(name.asText()))
            .filter(ignored -> ignored.startsWith(real) || real.startsWith(ignored))
            .map(
                ignored -> real.startsWith(ignored) ? root : root.resolve(real.relativize(ignored)))
            .toList();
    String clock =
        ask("clock", project, Json.object("sync_timeout", SYNC_MILLIS)).path("clock").asText();
    return new Watch(real, project, watched.path("relative_path").asText(), unwatched, clock);
  }

  private JsonNode ask(Object... command) throws IOException {
    if (connection == null) {
      connection = new WatchmanConnection(environment);
    }
    return connection.ask(command);
  }
}
