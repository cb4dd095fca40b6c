package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.Engine;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * One load of a workspace in gopls, on one link. It gathers the changes on disk, and tells gopls of
 * them before the next {@link Lease}.
 */
final class GoplsLoad implements LspLink.Handler {
  /** A lease that lasts longer means that gopls does not answer. */
  private static final Duration LONGEST_LEASE = Duration.ofMinutes(10);

  private static final int SETTLING_TRIES = 2;

  /**
   * What a load is, to the pool and to its session.
   *
   * @param reason may change, as when an agent comes to work in a module that another only asked
   *     about
   * @param progress is told what gopls says while it loads
   */
  record Subject(SessionKey key, Supplier<Purpose.Reason> reason, Consumer<String> progress) {}

  private enum Phase {
    IN_SERVICE,
    /** It gives no new leases, and closes with its last one. */
    RETIRED,
    CLOSED
  }

  private final Loop loop;
  private final Subject subject;
  private final Path root;
  private final List<CompletableFuture<Void>> awaitingUnused = new ArrayList<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final CompletableFuture<Engine> engine;
  private final CompletableFuture<LspLink> opened;
  private final CompletableFuture<LspLink> loaded;
  final LoadUpdates updates;
  private boolean dropped;
  private int users;
  private long lastUsed;
  private Phase phase = Phase.IN_SERVICE;

  /**
   * @param opened a link of {@code engine} that has been initialized
   * @param mayLoad completes when gopls may begin to load
   */
  GoplsLoad(
      Loop loop,
      Subject subject,
      LoadUpdates updates,
      CompletableFuture<Engine> engine,
      CompletableFuture<LspLink> opened,
      CompletableFuture<?> mayLoad) {
    this.loop = loop;
    this.subject = subject;
    this.root = subject.key.workspace().root();
    this.engine = engine;
    this.opened = opened;
    lastUsed = loop.now();
    this.updates = updates;
    loaded = updates.begin(opened.thenCompose(link -> mayLoad.thenCompose(allowed -> load(link))));
    opened.thenCompose(LspLink::ended).whenComplete((lost, error) -> closed.complete(null));
    loaded.whenComplete(
        (link, error) -> {
          lastUsed = loop.now();
          if (error != null) {
            opened.thenAccept(LspLink::close);
          }
        });
  }

  /** Notes changes on disk. If following them would cost more than a new load, this one retires. */
  void queue(Changes changes) {
    if (!updates.queue(changes)) {
      retire();
    }
  }

  /** A lease that others may hold too. Documents that it opens stay open. */
  CompletableFuture<Lease> lease() {
    return lend(updates.settle(SETTLING_TRIES), (link, documents) -> completedFuture(null));
  }

  /** A lease whose documents are closed with it. Nobody else may use the load meanwhile. */
  CompletableFuture<Lease> leaseToEdit() {
    return lend(
        updates.settle(SETTLING_TRIES),
        (link, documents) -> completedFuture(closeAll(link, documents)));
  }

  /** As {@link #leaseToEdit}, on a shared load that is unused: later leases wait for this one. */
  CompletableFuture<Lease> leaseAlone() {
    CompletableFuture<Void> returned = new CompletableFuture<>();
    CompletableFuture<Lease> lease =
        lend(
            updates.flush(),
            // Until it has diagnosed the closed files again, gopls would offer its analyzers' fixes
            // in later answers.
            (link, documents) ->
                (documents.isEmpty()
                        ? completedFuture(null)
                        : GoplsWorkarounds.storeDiagnostics(link, closeAll(link, documents)))
                    .whenComplete((done, error) -> returned.complete(null)));
    updates.pauseUntil(returned);
    return lease;
  }

  /** Completes at the next moment when no lease is out. */
  CompletableFuture<Void> whenUnused() {
    CompletableFuture<Void> whenUnused = new CompletableFuture<>();
    awaitingUnused.add(whenUnused);
    closeIfDone();
    return whenUnused;
  }

  /** Completes when gopls has loaded the workspace, and fails if it never will. */
  CompletableFuture<?> loaded() {
    return loaded;
  }

  /** Completes when its link has ended, or could not be opened. */
  CompletableFuture<Void> closed() {
    return closed;
  }

  boolean isUnused() {
    return users == 0;
  }

  boolean isReady() {
    return updates.done().isDone();
  }

  boolean isInService() {
    return phase == Phase.IN_SERVICE && !isBroken();
  }

  /** Whether it has failed or lost its link, and was not retired first. */
  boolean isBroken() {
    return phase == Phase.IN_SERVICE
        && (updates.done().isCompletedExceptionally()
            || (opened.isDone() && !opened.join().isOpen()));
  }

  /** The engine that it is on, once that is running. */
  Optional<Engine> engine() {
    return Optional.ofNullable(engine.isCompletedExceptionally() ? null : engine.getNow(null));
  }

  Duration idleTime() {
    return users == 0 && loaded.isDone() ? loop.since(lastUsed) : Duration.ZERO;
  }

  Purpose.Reason reason() {
    return subject.reason.get();
  }

  /** Equal for a load and the one that would take its place. */
  Object name() {
    return List.of(subject.key, reason().purpose());
  }

  /** Closes the link as soon as no lease is out. */
  void retire() {
    phase = phase == Phase.IN_SERVICE ? Phase.RETIRED : phase;
    closeIfDone();
  }

  /** Retires it to save memory, so that no work ahead may bring it back. */
  void drop() {
    dropped = true;
    retire();
  }

  boolean wasDropped() {
    return dropped;
  }

  ObjectNode describe() {
    return Json.object(
            "workspace",
            root,
            "purpose",
            reason().purpose().label,
            "reason",
            reason().detail(),
            "state",
            loaded.isDone() ? (users == 0 ? "idle" : "in use") : "loading")
        .put("idleSeconds", idleTime().toSeconds());
  }

  @Override
  public String toString() {
    return root + " (" + reason().purpose().label + ": " + reason().detail() + ")";
  }

  @Override
  public void notification(String method, Envelope message) {
    if (method.equals("$/progress") && !isReady()) {
      JsonNode value = Json.member(message, "params").path("value");
      if (GoplsPhrase.LOADING.isIn(value.path("message").asText())) {
        subject.progress.accept(value.path("message").asText());
      }
    }
  }

  @Override
  public CompletableFuture<JsonNode> request(String method, JsonNode params) {
    return LspLink.DEFAULT_HANDLER.request(method, params);
  }

  private CompletableFuture<LspLink> load(LspLink link) {
    link.handleWith(this);
    link.tell("initialized", Json.object());
    GoplsWorkarounds.cancelDiagnosticsPass(link, root);
    return GoplsWorkarounds.awaitPackages(link);
  }

  private static List<String> closeAll(LspLink link, Set<Path> documents) {
    List<String> uris = documents.stream().map(FileUris::of).toList();
    uris.forEach(
        uri ->
            link.tell(
                "textDocument/didClose", Json.object("textDocument", Json.object("uri", uri))));
    return uris;
  }

  private CompletableFuture<Lease> lend(
      CompletableFuture<LspLink> ready,
      BiFunction<LspLink, Set<Path>, CompletableFuture<?>> onReturn) {
    users++;
    // Its pending requests then fail as after a crash, so each call is retried once.
    Future<?> deadline =
        loop.after(
            LONGEST_LEASE,
            () -> opened.thenAccept(link -> link.abandon("gopls did not answer in time")));
    Runnable release =
        () -> {
          deadline.cancel(false);
          users--;
          lastUsed = loop.now();
          closeIfDone();
        };
    return ready
        .whenComplete(
            (link, error) -> {
              if (error != null) {
                release.run();
              }
            })
        .thenApply(
            link ->
                new Lease(
                    link,
                    updates,
                    documents ->
                        onReturn
                            .apply(link, documents)
                            .whenComplete((done, error) -> release.run())));
  }

  private void closeIfDone() {
    while (users == 0 && !awaitingUnused.isEmpty()) {
      awaitingUnused.remove(0).complete(null);
    }
    if (phase == Phase.RETIRED && users == 0) {
      phase = Phase.CLOSED;
      opened.thenAccept(this::close);
    }
  }

  /**
   * Removes the workspace folder and cancels the diagnostics pass before closing the link. A pass
   * that is still waiting for its delay would keep the whole session in gopls's memory.
   */
  private void close(LspLink link) {
    if (!link.hasLoaded()) {
      link.close();
      return;
    }
    link.tell(
        "workspace/didChangeWorkspaceFolders",
        Json.object(
            "event",
            Json.object("added", List.of(), "removed", List.of(GoplsMessages.folder(root)))));
    GoplsWorkarounds.cancelDiagnosticsPass(link, root);
    link.barrier().whenComplete((passed, error) -> link.close());
  }
}
