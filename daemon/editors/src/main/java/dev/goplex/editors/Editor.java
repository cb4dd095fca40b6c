package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.Peer;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.PendingRequests;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.FileUris;
import dev.goplex.wire.JsonRpc;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One editor as sessions see it: its view, and the diagnostics and registrations that it has been
 * sent. An editor can move from one session to another.
 */
public final class Editor {
  /** The values of LSP's {@code MessageType}. */
  public static final int ERROR = 1;

  public static final int WARNING = 2;
  public static final int INFO = 3;
  static final int LOG = 4;

  private static final Duration ANSWER_LIMIT = Duration.ofMinutes(5);

  /** Runs when files have changed on disk, or may have. */
  final Runnable onDiskChange;

  /**
   * The environment for the tests and generators that gopls runs for this editor; empty if it is
   * not known.
   */
  final Map<String, String> environment;

  public final LastingCommands lastingCommands = new LastingCommands();
  final SentDiagnostics diagnostics = new SentDiagnostics(this);

  /** The view that came with this editor's latest work. */
  View view = View.EMPTY;

  /**
   * Whether this editor needs a session of its own, as it does after a {@link CommandKind#STATEFUL}
   * command.
   */
  public boolean isAlone;

  private final Loop loop;
  private final Peer peer;

  /**
   * Our unanswered requests to the editor. Their ids start at a random number, so that a late
   * response to an earlier daemon matches none of them.
   */
  private final PendingRequests pendingRequests =
      new PendingRequests(ThreadLocalRandom.current().nextInt(1 << 30));

  private Set<JsonNode> registered = Set.of();

  public Editor(Loop loop, Peer peer, Runnable onDiskChange, Map<String, String> environment) {
    this.environment = environment;
    this.loop = loop;
    this.peer = peer;
    this.onDiskChange = onDiskChange;
  }

  public CompletableFuture<JsonNode> ask(String method, JsonNode params) {
    // The timer is cancelled when the request ends. Otherwise it would keep an editor that has
    // left, and all its documents, in memory.
    List<Future<?>> timer = new ArrayList<>(1);
    return pendingRequests
        .start(
            id -> {
              peer.send(JsonRpc.request(id, method, Json.bytes(params)));
              timer.add(
                  loop.after(
                      ANSWER_LIMIT,
                      () ->
                          pendingRequests.fail(
                              id, new Failure("the editor did not answer " + method))));
            })
        .whenComplete((answer, error) -> timer.forEach(each -> each.cancel(false)))
        .thenApply(Json::parse);
  }

  /** Sends a request, and ignores its response. */
  public void request(String method, JsonNode params) {
    peer.send(
        JsonRpc.request(
            pendingRequests.spareId(), method, params.isMissingNode() ? null : Json.bytes(params)));
  }

  void tell(String method, JsonNode params) {
    peer.send(JsonRpc.notification(method, Json.bytes(params)));
  }

  public void show(int type, String message) {
    tell("window/showMessage", Json.object("type", type, "message", message));
  }

  /**
   * Records the files for which an earlier daemon published diagnostics, so that those diagnostics
   * are replaced or cleared.
   */
  public void inheritDiagnostics(JsonNode uris) {
    uris.valueStream()
        .map(uri -> FileUris.toPath(uri.asText()))
        .filter(Objects::nonNull)
        .forEach(diagnostics::inherit);
  }

  /** Takes the editor's response to one of our requests. */
  public void answered(Envelope response) {
    pendingRequests.complete(response);
  }

  public void close() {
    pendingRequests.close(new Failure("the editor has gone"));
  }

  /**
   * Registers and unregisters capabilities, so that the editor's dynamic registrations become
   * exactly {@code wanted}.
   */
  void register(Collection<JsonNode> wanted) {
    List<ObjectNode> gone =
        registered.stream()
            .filter(old -> !wanted.contains(old))
            .map(old -> Json.object("id", old.path("id"), "method", old.path("method")))
            .toList();
    List<JsonNode> added = wanted.stream().filter(one -> !registered.contains(one)).toList();
    if (!gone.isEmpty()) {
      // The misspelling is LSP's.
      request("client/unregisterCapability", Json.object("unregisterations", gone));
    }
    if (!added.isEmpty()) {
      request("client/registerCapability", Json.object("registrations", added));
    }
    registered = Set.copyOf(wanted);
  }
}
