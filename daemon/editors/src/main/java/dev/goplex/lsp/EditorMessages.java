package dev.goplex.lsp;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.Peer;
import dev.goplex.editors.CommandKind;
import dev.goplex.editors.Document;
import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorSessions;
import dev.goplex.editors.LastingCommands;
import dev.goplex.editors.Work;
import dev.goplex.extras.Extras;
import dev.goplex.extras.GoTo;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.Services;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Publication;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Handles the requests and notifications of an editor after {@code initialize}, and keeps the state
 * that they build up, such as its open documents.
 */
final class EditorMessages {
  private static final int CONTENT_MODIFIED = -32801;

  /**
   * Read-only requests that editors send while the user types. gopls answers them so quickly that
   * waiting for the check of the disk would add noticeable delay, so the two run at the same time.
   */
  private static final Set<String> TYPING_REQUESTS =
      Set.of(
          "textDocument/hover",
          "textDocument/completion",
          "textDocument/signatureHelp",
          "textDocument/documentHighlight");

  final Editor editor;

  private final EditorSessions sessions;
  private final SessionFeeder feeder;
  private final Documents documents = new Documents();
  private final SessionSelector selector;
  private final Extras extras;
  private final GeneratedFileWarnings generatedFiles;
  private final JsonNode capabilities;

  EditorMessages(
      Services services,
      EditorSessions sessions,
      ClientContext client,
      Peer peer,
      JsonNode initialize) {
    Loop loop = services.loop();
    this.sessions = sessions;
    editor = new Editor(loop, peer, this::diskChanged, client.environment());
    selector =
        new SessionSelector(
            loop,
            sessions,
            client,
            editor,
            initialize,
            () -> reselectSessionAfter(() -> completedFuture(null)));
    generatedFiles = new GeneratedFileWarnings(editor);
    extras = new Extras(loop, services.log(), selector::options);
    capabilities = initialize.path("capabilities");
    feeder =
        new SessionFeeder(
            loop, services.log(), editor, Clients.nameIn(initialize.path("clientInfo")), selector);
  }

  CompletableFuture<byte[]> greeting() {
    return selector.greeting().thenApply(extras::greeting).thenApply(Json::bytes);
  }

  /** Handles a notification. It throws if the message is invalid in the editor's present state. */
  void notification(String method, JsonNode params) {
    switch (method) {
      case "initialized", "workspace/didChangeConfiguration" ->
          reselectSessionAfter(selector::askForSettings);
      case "workspace/didChangeWorkspaceFolders" ->
          reselectSessionAfter(
              () -> {
                selector.changeFolders(params.path("event"));
                return selector.askForSettings();
              });
      case "textDocument/didOpen", "textDocument/didChange", "textDocument/didClose" -> {
        Path path = documents.apply(method, params);
        Document document = documents.view().get(path);
        if (method.endsWith("didChange") && path != null && document != null) {
          generatedFiles.changed(path, document);
        }
        showCurrentView();
      }
      case LastingCommands.CHECKPOINT -> {
        params.path("commands").forEach(editor.lastingCommands::note);
        editor.isAlone = true;
      }
      case "textDocument/didSave" -> saved(documents.apply(method, params));
      case "window/workDoneProgress/cancel" ->
          sessions.cancelProgress(editor, params.path("token"));
      case Publication.INHERITED -> {
        editor.inheritDiagnostics(params.path("uris"));
        showCurrentView();
      }
      default -> forward(method, params);
    }
  }

  /** Handles a request, and returns the JSON text of its result. */
  CompletableFuture<byte[]> request(String method, JsonNode params, Cancellation cancellation) {
    if (GoTo.isAsked(method, params)) {
      return completedFuture(GoTo.run(editor, capabilities, params));
    }
    stopSharingIfNeeded(method, params);
    return withCurrentViewIds(method, params, cancellation)
        .thenCompose(current -> queueInSession(method, current, cancellation))
        .thenCompose(this::replyWithExtras);
  }

  private void stopSharingIfNeeded(String method, JsonNode params) {
    if (method.equals(Work.COMMAND)
        && !editor.isAlone
        && CommandKind.needsOwnSession(params.path("command").asText())) {
      reselectSessionAfter(
          () -> {
            editor.isAlone = true;
            return completedFuture(null);
          });
    }
  }

  private CompletableFuture<JsonNode> withCurrentViewIds(
      String method, JsonNode params, Cancellation cancellation) {
    if (!method.equals(Work.COMMAND) || !ViewIds.areNamedIn(params)) {
      return completedFuture(params);
    }
    return queueInSession(method, ViewIds.LIST, cancellation)
        .thenCompose(queued -> queued.work().reply)
        .thenApply(views -> ViewIds.renumbered(params, Json.parse(views)));
  }

  private CompletableFuture<SessionFeeder.Queued> queueInSession(
      String method, JsonNode params, Cancellation cancellation) {
    return feeder.submit(
        documents.view(),
        TYPING_REQUESTS.contains(method) && !params.has("workDoneToken"),
        view -> {
          if (feeder
              .followedFiles()
              .filter(files -> files.wouldMisplaceEdits(method, params))
              .isPresent()) {
            throw new RpcError(
                CONTENT_MODIFIED,
                "the file has changed on disk since this editor last sent its text");
          }
          return Work.request(editor, view, method, params, cancellation);
        });
  }

  private CompletableFuture<byte[]> replyWithExtras(SessionFeeder.Queued queued) {
    return extras.reply(queued.session(), queued.work());
  }

  /** Leaves the session, once all earlier messages have reached it. */
  CompletableFuture<Void> shutDown() {
    return feeder.runInOrder(selector::leave);
  }

  void close() {
    selector.leave();
    editor.close();
  }

  boolean isIdle() {
    return feeder.isIdle();
  }

  long chars() {
    return documents.chars();
  }

  /** The shortest messages that would bring a new daemon to the present state. */
  List<byte[]> state() {
    List<byte[]> messages = new ArrayList<>();
    messages.add(JsonRpc.request(0, "initialize", Json.bytes(selector.currentInitializeParams())));
    List<ObjectNode> commands = editor.lastingCommands.all();
    if (!commands.isEmpty()) {
      messages.add(
          JsonRpc.notification(
              LastingCommands.CHECKPOINT, Json.bytes(Json.object("commands", commands))));
    }
    messages.add(JsonRpc.notification("initialized", Json.bytes(Json.object())));
    documents
        .view()
        .documents()
        .forEach(
            (path, document) -> {
              messages.add(
                  JsonRpc.notification("textDocument/didOpen", Json.bytes(document.opening())));
              if (feeder
                  .followedFiles()
                  .filter(files -> files.follows(path, document))
                  .isPresent()) {
                messages.add(
                    JsonRpc.notification("textDocument/didSave", Json.bytes(identifier(document))));
              }
            });
    return messages;
  }

  boolean followsDisk() {
    return feeder.followedFiles().isPresent();
  }

  private void saved(@Nullable Path path) {
    Document document = documents.view().get(path);
    if (path == null || document == null) {
      return;
    }
    feeder.runInOrder(() -> feeder.followedFiles().ifPresent(files -> files.saved(path, document)));
    // The text is left out, because gopls would refuse a text that differs from the one it has
    // open.
    forward("textDocument/didSave", identifier(document));
  }

  private void forward(String method, JsonNode params) {
    feeder.reportFailure(
        feeder.submit(
            documents.view(), false, view -> Work.notification(editor, view, method, params)));
  }

  private void reselectSessionAfter(Supplier<CompletableFuture<?>> change) {
    feeder.reselectSessionAfter(change);
    showCurrentView();
  }

  private void diskChanged() {
    if (feeder.followedFiles().filter(FollowedFiles::noteDiskChange).isPresent()) {
      showCurrentView();
    }
  }

  private void showCurrentView() {
    feeder.show(documents.view());
  }

  private static ObjectNode identifier(Document document) {
    return Json.object("textDocument", Json.object("uri", document.uri()));
  }
}
