package dev.goplex.daemon;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.Clients;
import dev.goplex.engine.Engines;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.session.Session;
import dev.goplex.state.Installation;
import dev.goplex.toolchain.ProcessMemory;
import dev.goplex.wire.DaemonSpec;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * What {@code goplex status} and the status page say about a daemon. Making the report never starts
 * gopls.
 */
final class StatusReport {
  private final Loop loop;
  private final DaemonSpec spec;
  private final Engines engines;
  private final Sessions sessions;
  private final Clients clients;
  private final long startedAt;

  StatusReport(Loop loop, DaemonSpec spec, Engines engines, Sessions sessions, Clients clients) {
    this.loop = loop;
    this.spec = spec;
    this.engines = engines;
    this.sessions = sessions;
    this.clients = clients;
    startedAt = loop.now();
  }

  /** Memory is resident bytes; 0 where the system does not tell. */
  CompletableFuture<ObjectNode> make(int port, boolean superseded) {
    List<ObjectNode> running =
        engines.running().stream()
            .map(engine -> Json.object("pid", engine.pid(), "version", engine.version()))
            .toList();
    List<ObjectNode> loaded = sessions.all().stream().map(Session::describe).toList();
    ObjectNode report =
        Json.object("pid", ProcessHandle.current().pid(), "port", port, "root", spec.root());
    report.put("state", state(running, loaded));
    engines.trouble().ifPresent(reason -> report.put("reason", reason));
    report
        .put("version", Installation.VERSION)
        .put("gopls", spec.gopls().toString())
        .put("superseded", superseded);
    report.put("uptimeSeconds", loop.since(startedAt).toSeconds());
    report.setAll(
        Json.object("engines", running, "sessions", loaded, "clients", clients.describe()));
    report.setAll(sessions.agents.pool().describe());
    return loop.offload(
        () -> {
          Stream.concat(Stream.of(report), running.stream())
              .forEach(
                  process ->
                      process.put("memory", ProcessMemory.resident(process.path("pid").asLong())));
          return report;
        });
  }

  private String state(List<ObjectNode> running, List<ObjectNode> loaded) {
    if (engines.trouble().isPresent()) {
      return "crashing";
    }
    if (loaded.stream().anyMatch(session -> session.path("state").asText().equals("failed"))) {
      return "failed";
    }
    boolean loading =
        running.stream().anyMatch(engine -> engine.path("version").asText().isEmpty())
            || loaded.stream()
                .anyMatch(session -> session.path("state").asText().equals("loading"));
    return loading ? "loading" : running.isEmpty() ? "asleep" : "ready";
  }
}
