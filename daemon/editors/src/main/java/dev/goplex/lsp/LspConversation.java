package dev.goplex.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.client.InFlight;
import dev.goplex.client.Peer;
import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorSessions;
import dev.goplex.editors.Work;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.MessageReader;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.Services;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One editor's messages: its lifecycle, ids, cancellation and replies. */
public final class LspConversation implements Conversation {
  private static final int NOT_INITIALIZED = -32002;
  private static final long CHECKPOINT_BYTES = 128 << 10;
  private static final byte[] NULL = "null".getBytes(UTF_8);

  /**
   * Notifications that change a session's state. One that arrives with an id is refused, and never
   * forwarded as a request.
   */
  private static final Pattern NOTIFICATION =
      Pattern.compile("initialized|exit|textDocument/did.*|workspace/didChange.*");

  private final Services services;
  private final EditorSessions sessions;
  private final ClientContext client;
  private final Peer peer;
  private final MessageReader reader;
  private final InFlight inFlight = new InFlight();
  private @Nullable EditorMessages messages;
  private String name = "unknown";
  private boolean greeted;
  private boolean shutDown;
  private boolean closed;
  private int received;
  private long bytesSinceCheckpoint;
  private long checkpointedCommands;

  public LspConversation(
      Services services, EditorSessions sessions, ClientContext client, Peer peer) {
    this.services = services;
    this.sessions = sessions;
    this.client = client;
    this.peer = peer;
    this.reader = new MessageReader(services.loop());
  }

  @Override
  public void receive(byte[] bytes, Exchange exchange) {
    reader.inTurn(bytes, Json::parseAsGo, parsed -> dispatch(bytes, parsed, exchange));
  }

  private void dispatch(byte[] bytes, Supplier<JsonNode> parsed, Exchange exchange) {
    received++;
    if (closed) {
      exchange.reply(null);
      return;
    }
    try {
      JsonNode message = parsed.get();
      JsonNode id = message.hasNonNull("id") ? message.get("id") : null;
      JsonNode method = message.path("method");
      if (id != null && !id.isTextual() && !id.isNumber()) {
        throw new RpcError(JsonRpc.INVALID_REQUEST, "an id must be a string or a number");
      }
      if (method.isTextual() && id != null) {
        request(id, method.asText(), message.path("params"), exchange);
        return;
      }
      if (method.isTextual()) {
        bytesSinceCheckpoint += bytes.length;
        notification(method.asText(), message.path("params"));
      } else if (!method.isMissingNode() || !message.has("id")) {
        throw new RpcError(
            JsonRpc.INVALID_REQUEST,
            "a message must be an object with a \"method\", or a response");
      } else if (messages != null) {
        messages.editor.answered(new Envelope(bytes));
      }
      exchange.reply(null);
      offerCheckpoint();
    } catch (RpcError broken) {
      exchange.reply(broken.response(null));
    } catch (IOException e) {
      exchange.reply(JsonRpc.error(null, JsonRpc.PARSE_ERROR, String.valueOf(e.getMessage())));
    }
  }

  @Override
  public void close() {
    closed = true;
    inFlight.cancelAll();
    if (messages != null) {
      messages.close();
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String protocol() {
    return "lsp";
  }

  private void request(JsonNode id, String method, JsonNode params, Exchange exchange) {
    Cancellation cancellation = inFlight.add(id);
    byte[] idJson = Json.bytes(id);
    long begun = services.loop().now();
    completedFuture(method)
        .thenCompose(named -> serve(method, params, cancellation))
        .whenComplete(
            (result, error) -> {
              inFlight.remove(cancellation);
              exchange.reply(
                  error == null
                      ? JsonRpc.result(idJson, result)
                      : RpcError.from(error, services.log()).response(idJson));
              Duration time = services.loop().since(begun);
              services.log().counters.method(method, time);
              services
                  .log()
                  .requests
                  .add(
                      new Log.Served(
                          Instant.now(),
                          name,
                          method.substring(0, Math.min(method.length(), 100)),
                          time,
                          error != null));
              offerCheckpoint();
            });
  }

  private CompletableFuture<byte[]> serve(
      String method, JsonNode params, Cancellation cancellation) {
    if (inFlight.size() > InFlight.LIMIT) {
      throw new RpcError(JsonRpc.INVALID_REQUEST, InFlight.OVER_LIMIT);
    }
    if (method.equals("gopls/handshake")) {
      // gopls -remote sends this first, and only logs the answer.
      return completedFuture(Json.bytes(Json.object("sessionID", "goplex")));
    }
    if (shutDown) {
      throw new RpcError(JsonRpc.INVALID_REQUEST, "the editor has sent shutdown");
    }
    if (method.equals("initialize")) {
      return initialize(params);
    }
    if (messages == null) {
      throw new RpcError(NOT_INITIALIZED, "the first request must be initialize");
    }
    if (method.equals("shutdown")) {
      shutDown = true;
      return messages.shutDown().thenApply(left -> NULL);
    }
    if (NOTIFICATION.matcher(method).matches()) {
      throw new RpcError(
          JsonRpc.INVALID_REQUEST,
          "%.100s is a notification, and must have no id".formatted(method));
    }
    if (method.equals(Work.COMMAND)) {
      RefusedCommands.check(params);
    }
    return messages.request(method, params, cancellation);
  }

  /**
   * Handles {@code initialize}. The editor's state is kept even if gopls fails to answer. A bridge
   * replays this request to a new daemon and ignores the reply, so it would not learn of the error.
   */
  private CompletableFuture<byte[]> initialize(JsonNode params) {
    if (greeted) {
      throw new RpcError(JsonRpc.INVALID_REQUEST, "initialize may be sent only once");
    }
    if (!params.isObject()) {
      throw new RpcError(JsonRpc.INVALID_PARAMS, "initialize needs its parameters as an object");
    }
    if (messages != null) {
      messages.close();
    }
    name = Clients.nameIn(params.path("clientInfo"));
    services.log().counters.client(name);
    services.log().event("lsp client " + name + " attached");
    messages = new EditorMessages(services, sessions, client, peer, params);
    greeted = true;
    return messages.greeting().whenComplete((result, error) -> greeted = error == null);
  }

  private void notification(String method, JsonNode params) {
    if (method.equals("exit")) {
      peer.hangUp();
    } else if (method.equals("$/cancelRequest")) {
      inFlight.cancel(params.path("id"));
    } else if (messages != null && !shutDown) {
      try {
        if (Set.of("initialize", "shutdown", Work.COMMAND).contains(method)) {
          throw new Failure("it is a request, and needs an id");
        }
        messages.notification(method, params);
      } catch (Failure invalid) {
        String uri = params.at("/textDocument/uri").asText();
        messages.editor.show(
            Editor.ERROR,
            "goplex ignored %.100s%s%.500s: %s"
                .formatted(method, uri.isEmpty() ? "" : " for ", uri, invalid.getMessage()));
      }
    }
  }

  /**
   * Sends the bridge a checkpoint if one is due. A bridge keeps every change notification, to
   * replay it to the next daemon. Once those outweigh the open documents, and no request depends on
   * an earlier text, a checkpoint replaces them with the documents. A checkpoint is also due when
   * the lasting commands change, because the bridge does not keep answered commands.
   */
  private void offerCheckpoint() {
    EditorMessages current = messages;
    if (current != null
        && !shutDown
        && inFlight.size() == 0
        && current.isIdle()
        && (bytesSinceCheckpoint > (current.followsDisk() ? 0 : CHECKPOINT_BYTES + current.chars())
            || current.editor.lastingCommands.revision() != checkpointedCommands)) {
      checkpointedCommands = current.editor.lastingCommands.revision();
      bytesSinceCheckpoint = 0;
      peer.checkpoint(received, current::state);
    }
  }
}
