package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.Engine;
import dev.goplex.engine.Engines;
import dev.goplex.engine.ListingReplay;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Watcher;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Starts the loads of one session: gets each its turn from the pool, its link, and its listing. */
final class LoadStarter {
  private static final ObjectNode CAPABILITIES =
      (ObjectNode)
          Json.parse(
              """
              {"window": {"workDoneProgress": true},
               "textDocument": {
                 "hover": {"contentFormat": ["markdown"]},
                 "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
                 "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": [""]}}}}}
              """
                  .getBytes(UTF_8));

  /**
   * After each change gopls would run {@code go mod tidy} and diagnose the workspace. That work is
   * wasted, because agents ask for diagnostics when they want them. With this delay gopls never
   * starts it.
   */
  private static final ObjectNode NO_BACKGROUND_DIAGNOSTICS =
      Json.object("diagnosticsDelay", "1000h");

  private final Services services;
  private final LoadPool pool;
  private final SessionKey key;
  private final Watcher watcher;
  private final PackageListCache packages;
  private final WaitingCalls waiting;

  LoadStarter(
      Services services,
      LoadPool pool,
      SessionKey key,
      Watcher watcher,
      PackageListCache packages,
      WaitingCalls waiting) {
    this.services = services;
    this.pool = pool;
    this.key = key;
    this.watcher = watcher;
    this.packages = packages;
    this.waiting = waiting;
  }

  /**
   * A load that also gives the session its listing. The go command runs once for both: gopls waits
   * for goplex's run, and is handed its output. Where that cannot be done, each runs its own.
   */
  GoplsLoad startWithListing(Supplier<Purpose.Reason> reason, boolean trustsListing) {
    Engines engines = services.engines();
    ListingReplay replay = new ListingReplay(engines.folder());
    boolean replayed =
        ListingReplay.isPossible() && engines.running().stream().allMatch(Engine::takesReplays);
    return pool.start(
        waiting::agents,
        turn -> {
          turn.thenRun(() -> waiting.tell(WaitingCalls.LISTING));
          PackageListCache.ForLoad listing = packages.listForLoad(turn, replayed ? replay : null);
          GoplsLoad load =
              make(
                  reason,
                  replay,
                  trustsListing,
                  engine -> engine.takesReplays() ? listing.goplsMayList() : turn);
          CompletableFuture.allOf(load.loaded(), listing.packages())
              .whenComplete((done, error) -> discard(replay, load));
          return load;
        });
  }

  /** A further load, for which gopls lists the packages itself. */
  GoplsLoad start(Purpose.Reason reason) {
    ListingReplay neverOffered = new ListingReplay(services.engines().folder());
    return pool.start(
        waiting::agents, turn -> make(() -> reason, neverOffered, true, engine -> turn));
  }

  /** Runs heavy work on a load when the pool gives it a turn. */
  <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> work) {
    return pool.inTurn(waiting::agents, work);
  }

  private void discard(ListingReplay replay, GoplsLoad load) {
    Optional<Engine> loadedBy = load.isInService() ? load.engine() : Optional.empty();
    services
        .loop()
        .offload(replay::discard)
        .thenAccept(fate -> loadedBy.ifPresent(engine -> engine.noteReplay(fate)));
  }

  private GoplsLoad make(
      Supplier<Purpose.Reason> reason,
      ListingReplay replay,
      boolean trustsListing,
      Function<Engine, CompletableFuture<?>> gate) {
    CompletableFuture<Engine> engine = services.engines().get(key.build());
    CompletableFuture<LspLink> opened =
        watcher
            .crawled()
            .thenCompose(crawled -> engine)
            .thenCompose(running -> running.open(initialize(replay), true))
            .thenApply(Engine.Opened::link);
    CompletableFuture<?> mayLoad =
        opened.thenCompose(
            link -> gate.apply(link.engine()).thenRun(() -> record(link, reason.get())));
    return new GoplsLoad(
        services.loop(),
        new GoplsLoad.Subject(key, reason, waiting::tell),
        new LoadUpdates(watcher, key.workspace().root(), packages::build, trustsListing),
        engine,
        opened,
        mayLoad);
  }

  private void record(LspLink link, Purpose.Reason reason) {
    if (link.isOpen()) {
      String users =
          switch (reason.purpose()) {
            case TRIAL -> "trials";
            case OUTSIDE_FILES -> "files";
            default -> "agents";
          };
      services.log().counters.add("session/load:" + users);
      services
          .log()
          .event(
              "loading %s for %s, with %s; %s: %s"
                  .formatted(
                      key.workspace().root(),
                      users,
                      key.build().variables().keySet(),
                      reason.purpose().label,
                      reason.detail()));
    }
  }

  private ObjectNode initialize(ListingReplay replay) {
    Map<String, String> variables =
        GoplsMessages.environment(key.build(), watcher.facts().backdated());
    variables.put(ListingReplay.VARIABLE, replay.file().toString());
    if (key.workspace().workFile() == null) {
      // gopls would load a go.work above the folder, even one that leaves this module out.
      variables.put("GOWORK", "off");
    }
    ObjectNode settings = Json.object("env", variables);
    settings.setAll((ObjectNode) key.gopls());
    return Json.object(
        "workspaceFolders", List.of(GoplsMessages.folder(key.workspace().root())),
        "capabilities", CAPABILITIES,
        "initializationOptions", settings.setAll(NO_BACKGROUND_DIAGNOSTICS));
  }
}
