package dev.goplex.lsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.Peer;
import dev.goplex.editors.CommandKind;
import dev.goplex.editors.Document;
import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorSession;
import dev.goplex.editors.EditorSessions;
import dev.goplex.editors.LastingCommands;
import dev.goplex.editors.View;
import dev.goplex.editors.Work;
import dev.goplex.extras.Extras;
import dev.goplex.extras.GoTo;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.loop.Sequence;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.Services;
import dev.goplex.settings.Option;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Publication;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes an initialized editor's messages to its session in order, each with the view that the
 * editor had when it sent it, and each request only after the disk has been caught up with.
 */
final class Pipeline {
  private static final int CONTENT_MODIFIED = -32801;
  private static final int MAX_STEPS = 100_000;

  /** Requests that only read, and are quick enough for the check of the disk to matter. */
  private static final Set<String> AT_EACH_KEY =
      Set.of(
          "textDocument/hover",
          "textDocument/completion",
          "textDocument/signatureHelp",
          "textDocument/documentHighlight");

  final Editor editor;

  private final Log log;
  private final EditorSessions sessions;
  private final Sequence steps = new Sequence();
  private final Documents documents = new Documents();
  private final Placement placement;
  private final Extras extras;
  private final GeneratedFileWarnings generatedFiles;
  private final JsonNode capabilities;
  private final Loop loop;
  private final String name;
  private @Nullable FollowedFiles followed;

  /**
   * The view for the last step, while that only shows one and has not begun: later changes join it.
   */
  private @Nullable AtomicReference<View> unshown;

  private long arrivals;
  private long synced;

  Pipeline(
      Services services,
      EditorSessions sessions,
      ClientContext client,
      Peer peer,
      JsonNode initialize) {
    loop = services.loop();
    log = services.log();
    this.sessions = sessions;
    editor = new Editor(loop, peer, this::diskChanged, client.environment());
    placement =
        new Placement(
            loop, sessions, client, editor, initialize, () -> move(() -> completedFuture(null)));
    generatedFiles = new GeneratedFileWarnings(editor);
    extras = new Extras(loop, log, placement::options);
    capabilities = initialize.path("capabilities");
    name = Clients.nameIn(initialize.path("clientInfo"));
  }

  CompletableFuture<byte[]> greeting() {
    return placement.greeting().thenApply(extras::greeting).thenApply(Json::bytes);
  }

  /** Takes a notification. It fails if the message does not fit the editor's state. */
  void notification(String method, JsonNode params) {
    switch (method) {
      case "initialized", "workspace/didChangeConfiguration" -> move(placement::askForSettings);
      case "workspace/didChangeWorkspaceFolders" ->
          move(
              () -> {
                placement.changeFolders(params.path("event"));
                return placement.askForSettings();
              });
      case "textDocument/didOpen", "textDocument/didChange", "textDocument/didClose" -> {
        Path path = documents.apply(method, params);
        Document document = documents.view().get(path);
        if (method.endsWith("didChange") && path != null && document != null) {
          generatedFiles.changed(path, document);
        }
        show();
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
        show();
      }
      default -> forward(method, params);
    }
  }

  /** The JSON text of a request's result. */
  CompletableFuture<byte[]> request(String method, JsonNode params, Cancellation cancellation) {
    if (GoTo.isAsked(method, params)) {
      return completedFuture(GoTo.run(editor, capabilities, params));
    }
    if (method.equals(Work.COMMAND)
        && !editor.isAlone
        && CommandKind.needsOwnSession(params.path("command").asText())) {
      move(
          () -> {
            editor.isAlone = true;
            return completedFuture(null);
          });
    }
    if (method.equals(Work.COMMAND) && ViewIds.areNamedIn(params)) {
      return ask(method, ViewIds.LIST, cancellation)
          .thenCompose(
              views -> ask(method, ViewIds.renumbered(params, Json.parse(views)), cancellation));
    }
    return ask(method, params, cancellation);
  }

  private CompletableFuture<byte[]> ask(String method, JsonNode params, Cancellation cancellation) {
    // The editor may have moved or left by the time that the step's result is handed on.
    AtomicReference<EditorSession> server = new AtomicReference<>();
    return submit(
            AT_EACH_KEY.contains(method) && !params.has("workDoneToken"),
            view -> {
              server.set(placement.session());
              if (followed != null && followed.wouldMisplaceEdits(method, params)) {
                throw new RpcError(
                    CONTENT_MODIFIED,
                    "the file has changed on disk since this editor last sent its text");
              }
              return Work.request(editor, view, method, params, cancellation);
            })
        .thenCompose(work -> extras.reply(requireNonNull(server.get()), work));
  }

  /** Leaves the session, once all that came before has reached it. */
  CompletableFuture<Void> shutDown() {
    return step(
        () -> {
          placement.leave();
          return completedFuture(null);
        });
  }

  void close() {
    placement.leave();
    editor.close();
  }

  boolean isSettled() {
    return steps.length() == 0;
  }

  long chars() {
    return documents.chars();
  }

  /** The shortest messages that would bring a new daemon to the present state. */
  List<byte[]> state() {
    List<byte[]> messages = new ArrayList<>();
    messages.add(JsonRpc.request(0, "initialize", Json.bytes(placement.initializeNow())));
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
              if (followed != null && followed.follows(path, document)) {
                messages.add(
                    JsonRpc.notification("textDocument/didSave", Json.bytes(identifier(document))));
              }
            });
    return messages;
  }

  boolean followsDisk() {
    return followed != null;
  }

  private void saved(@Nullable Path path) {
    Document document = documents.view().get(path);
    if (path == null || document == null) {
      return;
    }
    step(
        () -> {
          if (followed != null) {
            followed.saved(path, document);
          }
          return completedFuture(null);
        });
    // Without its text: gopls would refuse one that differs from the text it was shown.
    forward("textDocument/didSave", identifier(document));
  }

  private void forward(String method, JsonNode params) {
    report(submit(false, view -> Work.notification(editor, view, method, params)));
  }

  private void move(Supplier<CompletableFuture<?>> first) {
    report(
        step(
            () ->
                first.get().thenCompose(done -> placement.readFiles()).thenApply(read -> place())));
    show();
  }

  private EditorSession place() {
    boolean follows = FollowedFiles.applies(Option.FOLLOW_DISK.in(placement.options()), name);
    followed = !follows ? null : followed == null ? new FollowedFiles(loop) : followed;
    return placement.place();
  }

  /** Catches up with the disk and the settings at once, since the settings seldom change. */
  private CompletableFuture<Void> prepare(View view, boolean sync) {
    if (!placement.isPlaced()) {
      return placement.readFiles().thenCompose(read -> place().prepare(view, sync));
    }
    CompletableFuture<Boolean> moved = sync ? placement.readFiles() : completedFuture(false);
    return placement
        .session()
        .prepare(view, sync)
        .thenCompose(prepared -> moved)
        .thenCompose(changed -> changed ? place().prepare(view, true) : completedFuture(null));
  }

  private void diskChanged() {
    if (followed != null && followed.noteDiskChange()) {
      show();
    }
  }

  private void show() {
    if (unshown != null) {
      unshown.set(documents.view());
      return;
    }
    AtomicReference<View> latest = new AtomicReference<>(documents.view());
    AtomicBoolean begun = new AtomicBoolean();
    report(
        step(
            () -> {
              begun.set(true);
              unshown = latest.equals(unshown) ? null : unshown;
              return enter(requireNonNull(latest.get()), false, view -> Work.show(editor, view));
            }));
    unshown = begun.get() ? unshown : latest;
  }

  private CompletableFuture<Work> submit(boolean eager, Function<View, Work> work) {
    View view = documents.view();
    long arrival = ++arrivals;
    // A sync that began after this message came has seen all that it must.
    return step(
        () ->
            eager && synced < arrival && followed == null && placement.isPlaced()
                ? enterEagerly(view, work)
                : enter(view, synced < arrival, work));
  }

  /**
   * Asks gopls while the disk is being checked. If anything had changed, that answer is dropped
   * unseen.
   */
  private CompletableFuture<Work> enterEagerly(View view, Function<View, Work> work) {
    EditorSession session = placement.session();
    long changes = session.diskChanges();
    long covers = arrivals;
    return enter(view, false, work)
        .thenCompose(
            early ->
                prepare(view, true)
                    .thenCompose(
                        checked -> {
                          synced = covers;
                          boolean same =
                              session.equals(placement.session())
                                  && session.diskChanges() == changes
                                  && followed == null;
                          return same ? completedFuture(early) : enter(view, false, work);
                        }));
  }

  private CompletableFuture<Work> enter(View sent, boolean sync, Function<View, Work> work) {
    long covers = sync ? arrivals : synced;
    return prepare(sent, sync)
        .thenCompose(
            prepared -> {
              synced = covers;
              return followed == null ? completedFuture(sent) : followed.effective(sent);
            })
        .thenApply(
            view -> {
              Work entered = work.apply(view);
              placement.session().submit(entered);
              return entered;
            });
  }

  private <T> CompletableFuture<T> step(Supplier<CompletableFuture<T>> step) {
    if (steps.length() >= MAX_STEPS) {
      throw new Failure("more than the limit of " + MAX_STEPS + " messages wait for gopls");
    }
    unshown = null;
    return steps.then(step);
  }

  private void report(CompletableFuture<?> step) {
    step.whenComplete(
        (done, error) -> {
          if (error != null && placement.isPlaced()) {
            editor.show(Editor.ERROR, "goplex: " + log.explain(error));
          }
        });
  }

  private static ObjectNode identifier(Document document) {
    return Json.object("textDocument", Json.object("uri", document.uri()));
  }
}
