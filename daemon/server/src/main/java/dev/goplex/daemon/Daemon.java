package dev.goplex.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.access.Gate;
import dev.goplex.access.PagePasses;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.SharedSettings;
import dev.goplex.config.GoplsApi;
import dev.goplex.config.SettingsReader;
import dev.goplex.engine.Engines;
import dev.goplex.http.HttpServer;
import dev.goplex.listen.Listener;
import dev.goplex.listen.Reception;
import dev.goplex.listen.RemoteAddress;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.page.Page;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.PipeChannel;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import dev.goplex.settings.Option;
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
import io.netty.channel.Channel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One running daemon: its parts, and its life from listening to exit. */
final class Daemon {
  private static final Duration DRAIN_LIMIT = Duration.ofSeconds(25);
  private static final Duration PAUSE_LIMIT = Duration.ofSeconds(10);
  private static final Duration LAST_REPLIES = Duration.ofSeconds(2);
  private static final Duration LAST_WRITES = Duration.ofMillis(50);

  private final Loop loop;
  private final Log log;
  private final DaemonSpec spec;
  private final Registration registration;
  private final boolean foreground;
  private final String token = HexFormat.of().formatHex(Handshake.nonce());
  private final Clients clients;
  private final Engines engines;

  private final Sessions sessions;
  private final Toolbox toolbox;
  private final StatusReport status;

  private final PromisedAddresses addresses;
  private final Gate gate;
  private final Reception reception;
  private final Listener listener;

  /** The environment of the process that started this daemon. */
  private final Preface starterPreface;

  private final SharedSettings settings;
  private final DaemonOptions options;

  private final CompletableFuture<Void> exited = new CompletableFuture<>();
  private @Nullable RemoteAddress remote;
  private int port;
  private boolean isPrivate;
  private boolean yielded;
  private boolean stopping;

  Daemon(
      Loop loop,
      Log log,
      StateFolder state,
      DaemonSpec spec,
      Registration registration,
      boolean foreground)
      throws IOException {
    this.loop = loop;
    this.log = log;
    this.spec = spec;
    this.registration = registration;
    this.foreground = foreground;
    starterPreface = Preface.of("lsp", spec.root(), System.getenv());
    settings =
        new SharedSettings(
            new SettingsReader(System.getenv(), new GoplsApi(spec.gopls(), state)), log);
    gate = new Gate(loop, BearerToken.of(state, Handshake.nonce()));
    options = new DaemonOptions(log, gate, settings, spec.root(), starterPreface);
    Path folder = state.daemon(spec.name()).path();
    clients = new Clients(loop, log);
    engines =
        new Engines(
            loop,
            log,
            spec.gopls(),
            folder,
            () -> ActiveWorktrees.areMany(spec.root(), Instant.now()));
    Watchers watchers =
        new Watchers(
            loop,
            log,
            folder.resolve("cookies"),
            () -> engines.stop("a file changed but kept its inode and mtime"));
    Services services = new Services(loop, log, engines, watchers);
    sessions = new Sessions(services, options.memoryBudget());
    status = new StatusReport(loop, spec, engines, sessions, clients);
    toolbox =
        new Toolbox(
            loop,
            log,
            new Catalog(loop, engines, state.catalog(registration.generation())),
            sessions.agents,
            state);
    firstClient()
        .ifPresent(
            first -> loop.post(() -> toolbox.warmUp(new ClientContext(first, settings, null))));
    addresses =
        new PromisedAddresses(
            loop, spec, state.daemon(spec.name()).addresses(), starterPreface, foreground);
    DaemonHost host =
        new DaemonHost(
            services, sessions.editors, toolbox, addresses, settings, options, this::control);
    reception =
        new Reception(
            loop,
            log,
            host,
            clients,
            token,
            gate,
            new HttpServer(loop, log, gate, routes(host, state)));
    listener = new Listener(loop, reception);
  }

  /** The agent whose bridge has started this daemon, if one has. */
  private static Optional<Preface> firstClient() {
    try {
      String encoded = System.getenv(Preface.FIRST_CLIENT);
      return encoded == null
          ? Optional.empty()
          : Optional.of(Preface.decode(encoded.getBytes(UTF_8)));
    } catch (IOException garbled) {
      return Optional.empty();
    }
  }

  /** Listens for other machines, and returns that port. Call it before {@link #start}. */
  CompletableFuture<Integer> listen(RemoteAddress address) {
    remote = address;
    return listener.listen(address).thenApply(bound -> port = bound);
  }

  /** Completes when the daemon listens and its record says so. */
  CompletableFuture<Void> start() {
    return (hasFixedPort() ? completedFuture(port) : listener.listen(addresses.port(), spec.name()))
        .thenCompose(this::publish)
        .thenRun(() -> begin("on port " + port));
  }

  /**
   * Serves one client on these streams, and stops when it goes. It takes the place of {@link
   * #start}.
   */
  CompletableFuture<Void> startPrivately(InputStream in, OutputStream out, boolean hasSockets) {
    isPrivate = true;
    if (!hasSockets) {
      engines.usePipes();
    }
    Channel channel = PipeChannel.open(loop, in, out);
    reception.acceptStarter(channel);
    channel.closeFuture().addListener(closed -> stop(ExitReason.CLIENT_GONE));
    begin("to one client" + (hasSockets ? "" : ", with no sockets"));
    return completedFuture(null);
  }

  private void begin(String how) {
    log.event(
        "goplex %s serves %s %s, pid %d"
            .formatted(Installation.VERSION, spec.root(), how, ProcessHandle.current().pid()));
    new Housekeeper(loop, log, this, options, sessions, clients, registration, spec).schedule();
  }

  /** Completes when the process may exit. */
  CompletableFuture<Void> exited() {
    return exited;
  }

  private CompletableFuture<JsonNode> control(String command, @Nullable Preface preface) {
    CompletableFuture<?> done =
        switch (command) {
          case "status" -> status.make(port, yielded);
          case "restart" -> awaitPauseInCalls().thenCompose(paused -> sessions.restart());
          case "sleep" -> awaitPauseInCalls().thenCompose(paused -> sleep(loop.now()));
          case "yield" -> yieldPort();
          case "page" ->
              completedFuture(
                  Json.object(
                      "path", gate.heedsKernel() ? PagePasses.PATH : gate.passes().invite()));
          case "url" ->
              addresses
                  .print(preface == null ? starterPreface : preface, port)
                  .thenApply(dir -> Json.object("dir", dir));
          case "make-way" ->
              foreground
                  ? failedFuture(new Failure("it runs in the foreground"))
                  : control("stop", preface);
          case "stop" -> {
            loop.post(() -> stop(ExitReason.ASKED));
            yield completedFuture(null);
          }
          default -> failedFuture(new Failure("unknown command %.100s".formatted(command)));
        };
    return done.thenApply(result -> result instanceof JsonNode answer ? answer : Json.object());
  }

  /** Lets calls finish, stops gopls and exits. The first reason is kept. */
  void stop(ExitReason exit) {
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
                  registration.withdraw();
                  return true;
                })
            .exceptionally(unwritable -> false);
    // A hook does not wait for the errors at a conversation's start, and a private daemon has no
    // other client.
    CompletableFuture<?> hooks =
        isPrivate ? toolbox.hooksDone().exceptionally(failed -> null) : completedFuture(null);
    CompletableFuture.anyOf(
            CompletableFuture.allOf(clients.drain(), hooks), loop.delay(DRAIN_LIMIT))
        .thenCompose(
            drained -> {
              // Editors' sessions are closed first. Otherwise they would try to reconnect when
              // gopls stops, and show errors.
              sessions.editors.all().forEach(Session::close);
              return CompletableFuture.allOf(
                  engines.close("the daemon is stopping"), sessions.agents.cancelCommands());
            })
        .thenCompose(closed -> CompletableFuture.anyOf(clients.drain(), loop.delay(LAST_REPLIES)))
        .thenCompose(answered -> withdrawn)
        .thenRun(reception::sayGoodbye)
        .thenCompose(said -> loop.delay(LAST_WRITES))
        .whenComplete((done, error) -> exited.complete(null));
  }

  /**
   * Whether the daemon must keep running even without clients: it has printed a URL, or runs in the
   * foreground with no {@code exit-after}. That ends when it yields to a newer generation, unless
   * it listens for remote clients.
   */
  boolean isAwaited() {
    return (!isSecondChoice() || remote != null)
        && (addresses.arePrinted() || (foreground && !options.isGiven(Option.EXIT_AFTER)));
  }

  /**
   * Whether its clients would be better off with another daemon, which their bridges would then
   * look for.
   */
  boolean isSecondChoice() {
    return yielded || isPrivate;
  }

  /** Whether no client would notice if it exited. */
  boolean isAsleepWithOnlyBridges() {
    return engines.running().isEmpty()
        && !clients.isEmpty()
        && reception.allCanMove()
        && sessions.isQuiet();
  }

  private Map<String, HttpServer.Route> routes(DaemonHost host, StateFolder state) {

    return new Routes()
        .mcp(loop, clients, host.agents(), () -> options.time(Option.EXPIRE_AFTER))
        .metrics(log.counters, () -> control("status", null))
        .page(
            () ->
                new Page(
                    loop,
                    log,
                    gate.passes(),
                    command -> control(command, null),
                    () -> settings.read(spec.root(), starterPreface),
                    state))
        .byPath();
  }

  private CompletableFuture<?> awaitPauseInCalls() {
    return CompletableFuture.anyOf(clients.lull(), loop.delay(PAUSE_LIMIT));
  }

  /**
   * Stops gopls. Work that no client waits for can keep gopls busy for a moment, so this tries
   * again until gopls has stopped or time is up.
   */
  private CompletableFuture<?> sleep(long asked) {
    sessions.hibernate(Duration.ZERO);
    return engines.running().isEmpty() || loop.since(asked).compareTo(PAUSE_LIMIT) > 0
        ? completedFuture(null)
        : loop.delay(Duration.ofMillis(100)).thenCompose(later -> sleep(asked));
  }

  private boolean hasFixedPort() {
    return remote != null && remote.tls() == null;
  }

  /**
   * Gives the port up to a newer generation. This daemon moves to any free port, where it can still
   * be found and stopped.
   */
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
          registration.publish(record);
          return null;
        });
  }
}
