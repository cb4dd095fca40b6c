package dev.goplex.daemon;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Peer;
import dev.goplex.editors.EditorSessions;
import dev.goplex.engine.Engines;
import dev.goplex.listen.Host;
import dev.goplex.listen.Listener;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.lsp.LspConversation;
import dev.goplex.mcp.McpConversation;
import dev.goplex.rpc.Json;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import dev.goplex.settings.Option;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.tools.Catalog;
import dev.goplex.tools.Toolbox;
import dev.goplex.watch.Watchers;
import dev.goplex.wire.DaemonRecord;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.Preface;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** One running daemon: its parts, and its life from listening to exit. */
final class Daemon implements Host {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(30);
  private static final Duration LAST_WRITES = Duration.ofMillis(50);

  private final Loop loop;
  private final Log log;
  private final DaemonSpec spec;
  private final Claim claim;
  private final String token = HexFormat.of().formatHex(Handshake.nonce());
  private final Clients clients;
  private final Engines engines;
  private final Services services;
  private final AgentSessions agents;
  private final EditorSessions editors;
  private final Preface ownEditor;
  private final Toolbox toolbox;
  private final Listener listener;
  private final CompletableFuture<Void> exited = new CompletableFuture<>();
  private int port;
  private boolean stopping;

  Daemon(Loop loop, Log log, StateFolder state, DaemonSpec spec, String generation, Claim claim) {
    this.loop = loop;
    this.log = log;
    this.spec = spec;
    this.claim = claim;
    ownEditor = Preface.of("lsp", spec.root(), System.getenv());
    Path folder = state.daemon(spec.name()).path();
    clients = new Clients(loop, log);
    engines = new Engines(loop, log, spec.gopls(), folder);
    Watchers watchers =
        new Watchers(
            loop,
            log,
            folder.resolve("cookies"),
            () -> engines.stop("a file changed but kept its inode and mtime"));
    services = new Services(loop, log, engines, watchers);
    agents = new AgentSessions(services);
    editors = new EditorSessions(services);
    toolbox = new Toolbox(loop, log, new Catalog(loop, engines, state.catalog(generation)), agents);
    listener = new Listener(loop, log, this, clients, token);
  }

  /** Completes when the daemon listens and its record says so. */
  CompletableFuture<Void> start() {
    return listener
        .listen(spec.name())
        .thenCompose(this::publish)
        .thenRun(
            () ->
                log.event(
                    "goplex "
                        + Installation.VERSION
                        + " serves "
                        + spec.root()
                        + " on port "
                        + port
                        + ", pid "
                        + ProcessHandle.current().pid()));
  }

  /** Completes when the process may exit. */
  CompletableFuture<Void> exited() {
    return exited;
  }

  @Override
  public Conversation converse(Preface preface, Peer peer) {
    try {
      Arrays.stream(Option.values()).forEach(option -> option.in(preface.options()));
    } catch (IllegalArgumentException badValue) {
      throw new Failure(String.valueOf(badValue.getMessage()));
    }
    ClientContext context = new ClientContext(preface.folder(), preface.build(), preface.options());
    if (preface.protocol().equals("lsp")) {
      return new LspConversation(services, editors, context, peer);
    }
    toolbox.warmUp(context);
    return new McpConversation(log, toolbox, context);
  }

  @Override
  public Conversation converseWithEditor(Peer peer) {
    return converse(ownEditor, peer);
  }

  @Override
  public CompletableFuture<JsonNode> control(String command) {
    switch (command) {
      case "status" -> {
        return completedFuture(describe());
      }
      case "stop" -> {
        loop.post(() -> stop("asked to"));
        return completedFuture(Json.object());
      }
      case "yield" -> {
        log.event("a newer generation takes the port");
        // On a spare port it can still be seen and stopped.
        return listener.listen(0).thenCompose(this::publish).thenApply(moved -> Json.object());
      }
      default -> throw new Failure("unknown command " + command);
    }
  }

  /** Lets calls finish, stops gopls and exits. The first reason is kept. */
  void stop(String reason) {
    if (stopping) {
      return;
    }
    stopping = true;
    log.event("stopping: " + reason);
    listener.close();
    loop.offload(
        () -> {
          claim.withdraw();
          return true;
        });
    CompletableFuture.anyOf(clients.drain(), loop.delay(DRAIN_LIMIT))
        .thenCompose(drained -> engines.close("the daemon is stopping"))
        .thenCompose(
            closed -> CompletableFuture.anyOf(clients.drain(), loop.delay(Duration.ofSeconds(2))))
        .thenRun(listener::sayGoodbye)
        .thenCompose(said -> loop.delay(LAST_WRITES))
        .whenComplete((done, error) -> exited.complete(null));
  }

  private CompletableFuture<Void> publish(int bound) {
    port = bound;
    DaemonRecord record = new DaemonRecord(ProcessHandle.current().pid(), bound, token);
    return loop.offload(
        () -> {
          claim.publish(record);
          return null;
        });
  }

  private ObjectNode describe() {
    return Json.object(
        "pid", ProcessHandle.current().pid(),
        "port", port,
        "root", spec.root(),
        "version", Installation.VERSION,
        "gopls", spec.gopls(),
        "engines",
            engines.running().stream()
                .map(engine -> Json.object("pid", engine.pid(), "version", engine.version()))
                .toList(),
        "sessions",
            Stream.concat(agents.all().stream(), editors.all().stream())
                .map(Session::describe)
                .toList(),
        "clients", clients.describe());
  }
}
