package dev.goplex.engine;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.LspFraming;
import dev.goplex.rpc.PendingRequests;
import dev.goplex.rpc.Writes;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.LspHeaders;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One LSP connection to an engine: a session, as gopls counts them. */
public final class LspLink {

  /** Receives the notifications and requests that gopls sends. */
  public interface Handler {
    void notification(String method, Envelope message);

    /** gopls waits for the result, and serves nothing else on this link meanwhile. */
    CompletableFuture<JsonNode> request(String method, JsonNode params);
  }

  /** Ignores every notification, and answers every request with null. */
  public static final Handler DEFAULT_HANDLER =
      new Handler() {
        @Override
        public void notification(String method, Envelope message) {}

        @Override
        public CompletableFuture<JsonNode> request(String method, JsonNode params) {
          return completedFuture(NullNode.getInstance());
        }
      };

  private final Engine engine;
  private final Channel channel;
  private final Log log;
  private final PendingRequests pending = new PendingRequests(0);
  private final CompletableFuture<EngineLost> ended = new CompletableFuture<>();

  /** On an agents' link, the diagnostics that gopls has published last, by URI. */
  private final Map<String, JsonNode> published = new TreeMap<>();

  private Handler handler = DEFAULT_HANDLER;
  private boolean loaded;
  private @Nullable ToolLink tools;

  LspLink(Engine engine, Channel channel, Log log) {
    this.engine = engine;
    this.channel = channel;
    this.log = log;
    channel.pipeline().addLast(new LspFraming(Integer.MAX_VALUE), new Reader());
  }

  public Engine engine() {
    return engine;
  }

  public void handleWith(Handler handler) {
    this.handler = handler;
  }

  /** gopls's MCP tools, on a link that was opened with them. */
  public ToolLink tools() {
    return requireNonNull(tools);
  }

  boolean hasTools() {
    return tools != null;
  }

  void attach(ToolLink tools) {
    this.tools = tools;
    ended.thenAccept(tools::close);
  }

  /**
   * Sends a request. Cancelling only sends {@code $/cancelRequest}: the future still waits for
   * gopls's response, so responses stay in order.
   */
  public CompletableFuture<byte[]> request(
      String method, byte @Nullable [] params, Cancellation cancellation) {
    engine.expectAnswer();
    return pending.start(
        id -> {
          send(JsonRpc.request(id, method, params));
          cancellation.onCancel(
              () -> {
                if (pending.isWaiting(id)) {
                  tell("$/cancelRequest", Json.object("id", id));
                }
              });
        });
  }

  public CompletableFuture<JsonNode> request(String method, JsonNode params) {
    return request(method, Json.bytes(params), new Cancellation()).thenApply(Json::parse);
  }

  public CompletableFuture<JsonNode> command(String name, JsonNode argument) {
    return request(
        "workspace/executeCommand", Json.object("command", name, "arguments", List.of(argument)));
  }

  /**
   * On an agents' link, all diagnostics of the build that has a file, by URI. Analyzers run on the
   * packages with an open file.
   */
  public CompletableFuture<Map<String, JsonNode>> diagnose(String uri, Cancellation cancellation) {
    return request(
            "workspace/executeCommand",
            Json.bytes(GoplsWorkarounds.diagnoseFiles(List.of(uri))),
            cancellation)
        .thenApply(done -> new TreeMap<>(published));
  }

  /** Sends a notification. */
  public void tell(String method, JsonNode params) {
    loaded |= method.equals("initialized");
    send(JsonRpc.notification(method, Json.bytes(params)));
  }

  /**
   * Completes when gopls has applied all messages that were sent before. The response to any
   * request proves that, so this sends one with an unknown method.
   */
  public CompletableFuture<Void> barrier() {
    return request("goplex/barrier", Json.object())
        .handle(
            (result, error) -> {
              if (error != null && Failure.cause(error) instanceof EngineLost lost) {
                throw lost;
              }
              return null;
            });
  }

  public boolean isOpen() {
    return !ended.isDone() && engine.isAlive();
  }

  /** Completes when the link is closed, by either side. */
  public CompletableFuture<EngineLost> ended() {
    return ended;
  }

  /** Ends the session. LSP's {@code exit} is never sent: it would end the whole process. */
  public void close() {
    end(new EngineLost("the gopls session was closed", true));
  }

  /** Ends a session that hangs. */
  public void abandon(String reason) {
    log.event(reason);
    end(new EngineLost(reason, false));
  }

  /** Whether gopls has been told to load its folders. */
  public boolean hasLoaded() {
    return loaded;
  }

  boolean isWaiting() {
    return !pending.isEmpty() || (tools != null && tools.isWaiting());
  }

  void end(EngineLost reason) {
    if (ended.complete(reason)) {
      channel.close();
      pending.close(reason);
    }
  }

  private void send(byte[] message) {
    Writes.send(channel, LspHeaders.of(message), message);
  }

  private void answer(byte[] id, CompletableFuture<JsonNode> result) {
    result.whenComplete(
        (value, error) ->
            send(
                error == null
                    ? JsonRpc.result(id, Json.bytes(value))
                    : JsonRpc.error(id, JsonRpc.INTERNAL_ERROR, log.explain(error))));
  }

  private final class Reader extends SimpleChannelInboundHandler<byte[]> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, byte[] body) throws IOException {
      if (ended.isDone()) {
        return;
      }
      Envelope message = new Envelope(body);
      String method = message.method();
      byte[] id = message.member("id");
      if (method.isEmpty()) {
        pending.complete(message);
      } else if (id == null) {
        if (hasTools() && method.equals("textDocument/publishDiagnostics")) {
          JsonNode params = Json.member(message, "params");
          published.compute(
              params.path("uri").asText(),
              (uri, old) ->
                  params.path("diagnostics").isEmpty() ? null : params.path("diagnostics"));
        }
        handler.notification(method, message);
      } else {
        answer(id, handler.request(method, Json.member(message, "params")));
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (!ended.isDone()) {
        engine.lost();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      log.event("the connection to gopls failed: " + log.explain(error));
      context.close();
    }
  }
}
