package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.Build;
import dev.goplex.engine.Engine;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.wire.Envelope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One load of a workspace in gopls, on one link. An {@link AgentSession} replaces its loads as
 * needed.
 */
final class GoplsLoad implements LspLink.Handler {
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

  private enum Phase {
    IN_SERVICE,
    /** It takes no new questions, and closes once its last one ends. */
    RETIRED,
    CLOSING
  }

  private final Path root;
  private final Consumer<String> progress;
  private final List<CompletableFuture<Void>> awaitingUnused = new ArrayList<>();
  private final CompletableFuture<LspLink> opened;
  private CompletableFuture<LspLink> ready;
  private int users;
  private Phase phase = Phase.IN_SERVICE;

  GoplsLoad(
      CompletableFuture<Engine> engine, Path root, ObjectNode settings, Consumer<String> progress) {

    this.root = root;
    this.progress = progress;
    ObjectNode initialize =
        Json.object(
            "workspaceFolders", List.of(GoplsMessages.folder(root)),
            "capabilities", CAPABILITIES,
            "initializationOptions", settings.setAll(NO_BACKGROUND_DIAGNOSTICS));
    opened =
        engine
            .thenCompose(running -> running.open(initialize, true))
            .thenApply(Engine.Opened::link);
    ready =
        opened.thenCompose(
            link -> {
              link.handleWith(this);
              link.tell("initialized", Json.object());
              GoplsWorkarounds.cancelDiagnosticsPass(link, root);
              return GoplsWorkarounds.awaitPackages(link);
            });
  }

  /** Tells gopls of changes. Work that starts after this call waits until it has applied them. */
  void announce(Changes changes, Supplier<CompletableFuture<Build>> build) {
    ready = ready.thenCompose(link -> ChangeAnnouncer.announce(link, root, changes, build));
  }

  /** Completes at the next moment when no work uses the link. */
  CompletableFuture<Void> whenUnused() {
    CompletableFuture<Void> whenUnused = new CompletableFuture<>();
    awaitingUnused.add(whenUnused);
    closeIfDone();
    return whenUnused;
  }

  boolean isUnused() {
    return users == 0;
  }

  /**
   * As {@link #use}, but later work waits until this work is done. Call it only on a load that is
   * unused.
   */
  <T> CompletableFuture<T> useAlone(Function<LspLink, CompletableFuture<T>> work) {
    CompletableFuture<LspLink> before = ready;
    CompletableFuture<T> done = use(work);
    ready = done.handle((result, error) -> before).thenCompose(link -> link);
    return done;
  }

  /** Runs work on the link once it is up to date, and keeps the link open meanwhile. */
  <T> CompletableFuture<T> use(Function<LspLink, CompletableFuture<T>> work) {
    return hold(link -> work.apply(link).whenComplete((answer, error) -> served(link, error)));
  }

  /** As {@link #use}, but does not mark the engine as having served a client. */
  <T> CompletableFuture<T> hold(Function<LspLink, CompletableFuture<T>> work) {
    users++;
    return ready
        .thenCompose(work)
        .whenComplete(
            (answer, error) -> {
              users--;
              closeIfDone();
            });
  }

  boolean isReady() {
    return ready.isDone();
  }

  boolean isBroken() {
    return phase != Phase.IN_SERVICE
        || ready.isCompletedExceptionally()
        || (opened.isDone() && !opened.join().isOpen());
  }

  /** Closes the link as soon as no work uses it. */
  void retire() {
    phase = phase == Phase.IN_SERVICE ? Phase.RETIRED : phase;
    closeIfDone();
  }

  /**
   * Ends a link on which gopls does not answer. Its pending requests fail as after a crash, so each
   * call is retried once.
   */
  void abandon() {
    opened.thenAccept(link -> link.abandon("gopls did not answer in time"));
  }

  @Override
  public void notification(String method, Envelope message) {
    if (method.equals("$/progress") && !ready.isDone()) {
      JsonNode value = Json.member(message, "params").path("value");
      if (GoplsPhrase.LOADING.isIn(value.path("message").asText())) {
        progress.accept(value.path("message").asText());
      }
    }
  }

  @Override
  public CompletableFuture<JsonNode> request(String method, JsonNode params) {
    return LspLink.DEAF.request(method, params);
  }

  private static void served(LspLink link, @Nullable Throwable error) {
    if (error == null) {
      link.engine().markServed();
    }
  }

  private void closeIfDone() {
    while (users == 0 && !awaitingUnused.isEmpty()) {
      awaitingUnused.remove(0).complete(null);
    }
    if (phase == Phase.RETIRED && users == 0) {
      phase = Phase.CLOSING;
      opened.thenAccept(this::close);
    }
  }

  /**
   * Removes the workspace folder and cancels the diagnostics pass before closing the link. A pass
   * that is still waiting for its delay would keep the whole session in gopls's memory.
   */
  private void close(LspLink link) {
    link.tell(
        "workspace/didChangeWorkspaceFolders",
        Json.object(
            "event",
            Json.object("added", List.of(), "removed", List.of(GoplsMessages.folder(root)))));
    GoplsWorkarounds.cancelDiagnosticsPass(link, root);
    link.barrier().whenComplete((passed, error) -> link.close());
  }
}
