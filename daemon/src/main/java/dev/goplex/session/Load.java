package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.Engine;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.wire.Envelope;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One connection's worth of an agents' session: a workspace as gopls has loaded it. */
final class Load implements LspLink.Handler {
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

  private final Consumer<String> progress;
  private final CompletableFuture<LspLink> opened;
  private CompletableFuture<LspLink> ready;
  private int users;
  private boolean retired;

  Load(
      CompletableFuture<Engine> engine, Path root, ObjectNode settings, Consumer<String> progress) {

    this.progress = progress;
    ObjectNode initialize =
        Json.object(
            "workspaceFolders", List.of(GoplsMessages.folder(root)),
            "capabilities", CAPABILITIES,
            "initializationOptions", settings);
    opened =
        engine
            .thenCompose(running -> running.open(initialize, true))
            .thenApply(Engine.Opened::link);
    ready =
        opened.thenCompose(
            link -> {
              link.handleWith(this);
              link.tell("initialized", Json.object());
              return awaitPackages(link);
            });
  }

  /** Tells gopls of changes. Work that starts after this call waits until it has applied them. */
  void announce(Map<Path, Changes.Kind> files) {
    ready =
        ready.thenCompose(
            link -> {
              GoplsMessages.announce(link, files);
              return awaitPackages(link);
            });
  }

  /** Runs work on the link once it is up to date, and keeps the link open meanwhile. */
  <T> CompletableFuture<T> use(Function<LspLink, CompletableFuture<T>> work) {
    return hold(link -> work.apply(link).whenComplete((answer, error) -> served(link, error)));
  }

  /** As {@link #use}, for work that answers no client. */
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
    return retired
        || ready.isCompletedExceptionally()
        || (opened.isDone() && !opened.join().isOpen());
  }

  /** Closes the link as soon as no work uses it. */
  void retire() {
    retired = true;
    closeIfDone();
  }

  /** Gives up on a session that does not answer. Its work fails, and is asked again once. */
  void abandon() {
    opened.thenAccept(link -> link.abandon("gopls did not answer in time"));
  }

  @Override
  public void notification(String method, Envelope message) {
    if (method.equals("$/progress") && !ready.isDone()) {
      JsonNode value = Json.member(message, "params").path("value");
      if (value.hasNonNull("message") && value.path("message").asText().contains("oading")) {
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
    if (retired && users == 0) {
      opened.thenAccept(LspLink::close);
    }
  }

  /**
   * The barrier. Any request would show that gopls has applied the changes, but this one also makes
   * it list again the packages that they invalidated, which go_diagnostics would silently leave
   * out.
   */
  private static CompletableFuture<LspLink> awaitPackages(LspLink link) {
    return link.command("gopls.packages", Json.object()).thenApply(packages -> link);
  }
}
