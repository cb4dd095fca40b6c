package dev.goplex.daemon;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.access.Gate;
import dev.goplex.access.PagePasses;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Peer;
import dev.goplex.client.SharedSettings;
import dev.goplex.config.GoplsApi;
import dev.goplex.config.SettingsReader;
import dev.goplex.engine.Engines;
import dev.goplex.http.AgentSource;
import dev.goplex.http.HttpServer;
import dev.goplex.listen.Host;
import dev.goplex.listen.Listener;
import dev.goplex.listen.Reception;
import dev.goplex.listen.RemoteAddress;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.lsp.LspConversation;
import dev.goplex.mcp.McpConversation;
import dev.goplex.page.Page;
import dev.goplex.remote.RemoteClient;
import dev.goplex.rpc.Json;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import dev.goplex.settings.Option;
import dev.goplex.settings.Quantities;
import dev.goplex.state.BearerToken;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.tools.Catalog;
import dev.goplex.tools.Toolbox;
import dev.goplex.watch.Watchers;
import dev.goplex.wire.DaemonRecord;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One running daemon: its parts, and its life from listening to exit. */
final class Daemon implements Host {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(25);
  private static final Duration LULL_LIMIT = Duration.ofSeconds(10);
  private static final Duration LAST_REPLIES = Duration.ofSeconds(2);
  private static final Duration LAST_WRITES = Duration.ofMillis(50);

  private final Loop loop;
  private final Log log;
  private final DaemonSpec spec;
  private final Claim claim;
  private final boolean foreground;
  private final String token = HexFormat.of().formatHex(Handshake.nonce());
  private final Clients clients;
  private final Engines engines;
  private final Services services;
  private final Sessions sessions;
  private final StatusReport status;
  private final Toolbox toolbox;
  private final Addresses addresses;
  private final Gate gate;
  private final Reception reception;
  private final Listener listener;

  /** The starter's environment. */
  private final Preface own;

  private final SharedSettings settings;
  private Map<String, String> options;

  private final CompletableFuture<Void> exited = new CompletableFuture<>();
  private @Nullable RemoteAddress remote;
  private int port;
  private boolean yielded;
  private boolean stopping;

  Daemon(Loop loop, Log log, StateFolder state, DaemonSpec spec, Claim claim, boolean foreground)
      throws IOException {
    this.loop = loop;
    this.log = log;
    this.spec = spec;
    this.claim = claim;
    this.foreground = foreground;
    own = Preface.of("lsp", spec.root(), System.getenv());
    settings =
        new SharedSettings(
            new SettingsReader(System.getenv(), new GoplsApi(spec.gopls(), state)), log);
    options = readOptions();
    log.counters.turn(Option.COUNTERS.in(options).equals("on"));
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
    sessions = new Sessions(services);
    status = new StatusReport(loop, spec, engines, sessions, clients);
    toolbox =
        new Toolbox(
            loop,
            log,
            new Catalog(loop, engines, state.catalog(claim.generation())),
            sessions.agents);
    addresses = new Addresses(loop, spec, state.daemon(spec.name()).addresses(), own, foreground);
    gate = new Gate(loop, BearerToken.of(state, Handshake.nonce()));
    heedAuth(options);
    reception =
        new Reception(
            loop, log, this, clients, token, gate, new HttpServer(loop, log, gate, routes(state)));
    listener = new Listener(loop, reception);
  }

  /** Listens for other machines, and gives that port. It comes before {@link #start}. */
  CompletableFuture<Integer> listen(RemoteAddress address) {
    remote = address;
    return listener.listen(address).thenApply(bound -> port = bound);
  }

  /** Completes when the daemon listens and its record says so. */
  CompletableFuture<Void> start() {
    return (hasFixedPort() ? completedFuture(port) : listener.listen(addresses.port(), spec.name()))
        .thenCompose(this::publish)
        .thenRun(
            () -> {
              log.event(
                  "goplex "
                      + Installation.VERSION
                      + " serves "
                      + spec.root()
                      + " on port "
                      + port
                      + ", pid "
                      + ProcessHandle.current().pid());
              new Housekeeper(loop, log, this, sessions, clients, claim, spec).schedule();
            });
  }

  /** Completes when the process may exit. */
  CompletableFuture<Void> exited() {
    return exited;
  }

  @Override
  public Conversation converse(Preface preface, Peer peer) {
    return converse(preface, peer, () -> loop.post(peer::hangUp));
  }

  private Conversation converse(Preface preface, Peer peer, @Nullable Runnable relocate) {
    try {
      Option.checkAll(preface.options());
    } catch (IllegalArgumentException badValue) {
      throw new Failure(String.valueOf(badValue.getMessage()));
    }
    heedAuth(preface.options());
    ClientContext context = new ClientContext(preface, settings, relocate);
    return preface.protocol().equals("lsp")
        ? new LspConversation(services, sessions.editors, context, peer)
        : agent(context);
  }

  @Override
  public CompletableFuture<Conversation> converse(
      RemotePreface preface, Peer peer, Consumer<byte[]> sendFile) {
    return loop.offload(() -> RemoteClient.place(preface, addresses.own()))
        .thenApply(
            client ->
                client.converse(
                    loop, peer, sendFile, mapped -> converse(client.preface(), mapped, null)));
  }

  @Override
  public Conversation converseWithEditor(Peer peer) {
    return converse(addresses.forEditor(), peer, null);
  }

  @Override
  public CompletableFuture<JsonNode> control(String command, @Nullable Preface preface) {
    CompletableFuture<?> done =
        switch (command) {
          case "status" -> status.make(port, yielded);
          case "restart" -> inALull().thenCompose(lull -> sessions.restart());
          case "sleep" -> inALull().thenRun(() -> sessions.hibernate(Duration.ZERO));
          case "yield" -> yieldPort();
          case "page" ->
              completedFuture(
                  Json.object(
                      "path", gate.heedsKernel() ? PagePasses.PATH : gate.passes().invite()));
          case "url" ->
              addresses
                  .print(preface == null ? own : preface, port)
                  .thenApply(dir -> Json.object("dir", dir));
          case "make-way" ->
              foreground
                  ? failedFuture(new Failure("it runs in the foreground"))
                  : control("stop", preface);
          case "stop" -> {
            loop.post(() -> stop(Exit.ASKED));
            yield completedFuture(null);
          }
          default -> failedFuture(new Failure("unknown command %.100s".formatted(command)));
        };
    return done.thenApply(result -> result instanceof JsonNode answer ? answer : Json.object());
  }

  /** Lets calls finish, stops gopls and exits. The first reason is kept. */
  void stop(Exit exit) {
    if (stopping) {
      return;
    }
    stopping = true;
    log.event("stopping: " + exit.reason());
    log.counters.add("daemon/exit:" + exit.kind());
    listener.close();
    CompletableFuture<?> withdrawn =
        loop.offload(
                () -> {
                  claim.withdraw();
                  return true;
                })
            .exceptionally(unwritable -> false);
    CompletableFuture.anyOf(clients.drain(), loop.delay(DRAIN_LIMIT))
        .thenCompose(
            drained -> {
              // Otherwise editors' sessions would try to come back, and complain.
              sessions.editors.all().forEach(Session::close);
              return engines.close("the daemon is stopping");
            })
        .thenCompose(closed -> CompletableFuture.anyOf(clients.drain(), loop.delay(LAST_REPLIES)))
        .thenCompose(answered -> withdrawn)
        .thenRun(reception::sayGoodbye)
        .thenCompose(said -> loop.delay(LAST_WRITES))
        .whenComplete((done, error) -> exited.complete(null));
  }

  /** The options that hold for the daemon as a whole. */
  Map<String, String> options() {
    return options;
  }

  /**
   * Those options as the starter's environment and the settings of the daemon's root now give them.
   * Blocks.
   */
  Map<String, String> readOptions() {
    return settings.read(spec.root(), own).options();
  }

  void adopt(Map<String, String> current) {
    options = current;
    log.counters.turn(Option.COUNTERS.in(current).equals("on"));
    heedAuth(current);
  }

  Duration time(Option option) {
    return Duration.ofMillis(Quantities.millis(option.in(options())));
  }

  /** Whether somebody counts on it to stay although it is unused. */
  boolean isAwaited() {
    return (!yielded || remote != null)
        && (addresses.arePrinted()
            || (foreground && !options().containsKey(Option.EXIT_AFTER.variable())));
  }

  boolean hasYielded() {
    return yielded;
  }

  /** Whether no client would notice if it exited. */
  boolean isAsleepWithOnlyBridges() {
    return engines.running().isEmpty()
        && !clients.isEmpty()
        && reception.allCanMove()
        && sessions.isQuiet();
  }

  private Conversation agent(ClientContext context) {
    toolbox.warmUp(context);
    return new McpConversation(loop, log, toolbox, context);
  }

  /** Any of the owner's clients may make access stricter; none may loosen it. */
  private void heedAuth(Map<String, String> given) {
    if ("token".equals(given.get(Option.AUTH.variable()))) {
      gate.requireToken();
    }
  }

  private Map<String, HttpServer.Route> routes(StateFolder state) {
    AgentSource agents =
        dir ->
            addresses
                .forAgent(dir)
                .thenApply(preface -> agent(new ClientContext(preface, settings, null)));
    return new Routes()
        .mcp(loop, clients, agents, () -> time(Option.EXPIRE_AFTER))
        .metrics(log.counters, () -> control("status", null))
        .page(
            () ->
                new Page(
                    loop,
                    log,
                    gate.passes(),
                    command -> control(command, null),
                    () -> settings.read(spec.root(), own),
                    state))
        .byPath();
  }

  private CompletableFuture<?> inALull() {
    return CompletableFuture.anyOf(clients.lull(), loop.delay(LULL_LIMIT));
  }

  private boolean hasFixedPort() {
    return remote != null && remote.tls() == null;
  }

  /** On a spare port it can still be seen and stopped. */
  private CompletableFuture<Void> yieldPort() {
    if (yielded || stopping) {
      return completedFuture(null);
    }
    yielded = true;
    if (hasFixedPort()) {
      log.event("a newer generation has started; the port stays, for remote clients");
      return completedFuture(null);
    }
    log.event("a newer generation takes the port");
    return listener.listen(0).thenCompose(this::publish);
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
}
