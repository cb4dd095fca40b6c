package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.awaitility.core.ConditionTimeoutException;

/**
 * The connection of an {@link Editor}: it records all that the server sends, and treats the
 * server's requests in its kind's manner. Replies, and requests that it ignores, wait in {@link
 * #take}.
 */
public abstract class LspClient extends RpcClient {
  final EditorKind kind;
  private final LspStream stream;
  private final Optional<Child> server;
  private final Queue<JsonNode> received = new ConcurrentLinkedQueue<>();
  private final Map<Path, Diagnostics> diagnostics = new ConcurrentHashMap<>();
  private final Thread reader = new Thread(this::read, "editor");
  // Answers have a thread of their own, so that reading goes on while a write is blocked.
  private final ExecutorService answers =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "editor's answers");
            thread.setDaemon(true);
            return thread;
          });
  private volatile JsonNode settings;
  private volatile String notProtocol = "";

  LspClient(EditorKind kind, LspStream stream, Optional<Child> server) {
    this.kind = kind;
    this.stream = stream;
    this.server = server;
    this.settings = kind.settings();
    reader.setDaemon(true);
    reader.start();
  }

  /** The process whose stdio this is. An editor on TCP has none. */
  public Child server() {
    return server.orElseThrow();
  }

  public long pid() {
    return server().process().pid();
  }

  @Override
  public void send(JsonNode message) {
    sendBody(message.toString());
  }

  /** Sends any text under a correct header. */
  public void sendBody(String body) {
    sendBytes(LspStream.frame(body));
  }

  public void sendBytes(byte[] bytes) {
    try {
      stream.write(bytes);
    } catch (IOException e) {
      throw new AssertionError("cannot write to " + this, e);
    }
  }

  public void notify(String method, JsonNode params) {
    send(notification(method, params));
  }

  /** Sends a request that must succeed, and gives its result. */
  public JsonNode result(String method, JsonNode params) {
    JsonNode reply = request(method, params);
    if (reply.has("error")) {
      throw new AssertionError(method + " failed: " + reply);
    }
    return reply.path("result");
  }

  /** Changes the answer to {@code workspace/configuration}, and tells the server. */
  public void configure(JsonNode newSettings) {
    settings = newSettings;
    notify("workspace/didChangeConfiguration", Json.object("settings", Json.object()));
  }

  /** All that the server has sent, in order. */
  public List<JsonNode> received() {
    return List.copyOf(received);
  }

  /** The parameters of the server's requests and notifications of one method, in order. */
  public List<JsonNode> received(String method) {
    return received.stream()
        .filter(message -> message.path("method").asText().equals(method))
        .map(message -> message.path("params"))
        .toList();
  }

  /** Waits until the server has sent a method with matching parameters, and gives those. */
  public JsonNode await(String method, Predicate<JsonNode> wanted) {
    return await(
            method, () -> received(method), (List<JsonNode> all) -> all.stream().anyMatch(wanted))
        .stream()
        .filter(wanted)
        .findFirst()
        .orElseThrow();
  }

  /** The latest diagnostics of each file for which any were published, empty ones included. */
  public Map<Path, Diagnostics> diagnostics() {
    return Map.copyOf(diagnostics);
  }

  /** Waits until the server has ended the connection. */
  public void awaitEnd() {
    Unchecked.run(() -> reader.join(Patience.LIMIT.toMillis()));
    if (reader.isAlive()) {
      throw new AssertionError("still connected to " + this);
    }
  }

  /** Hangs up with no {@code shutdown}. Fails if the server ever wrote anything but LSP. */
  @Override
  public void close() {
    stream.endInput();
    server.ifPresent(Child::awaitExit);
    awaitEnd();
    if (!notProtocol.isEmpty()) {
      throw new AssertionError("the server broke the protocol: " + notProtocol);
    }
  }

  @Override
  public String toString() {
    return server.map(Child::toString).orElse("the server on TCP");
  }

  void endInput() {
    stream.endInput();
  }

  <T> T await(String what, Supplier<T> state, Predicate<T> wanted) {
    try {
      return Patience.await(what).pollInterval(Duration.ofMillis(5)).until(state::get, wanted);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(
          "waited in vain for %s; the latest: %s; messages: %s; from %s"
              .formatted(what, state.get(), received("window/showMessage"), this),
          e);
    }
  }

  private void read() {
    try {
      for (var next = stream.read(); next.isPresent(); next = stream.read()) {
        accept(next.get());
      }
    } catch (ProtocolException e) {
      notProtocol = e.toString();
    } catch (IOException closed) {
      // Killing a process closes its streams.
    } finally {
      inbox.end();
      answers.shutdown();
    }
  }

  private void accept(JsonNode message) {
    received.add(message);
    String method = message.path("method").asText();
    if (method.equals("textDocument/publishDiagnostics")) {
      JsonNode params = message.path("params");
      diagnostics.put(Lsp.path(params.path("uri").asText()), new Diagnostics(params));
    } else if (method.isEmpty()) {
      inbox.add(message);
    } else if (message.has("id") && kind.manner() == EditorKind.Manner.IGNORES) {
      inbox.add(message);
    } else if (message.has("id")) {
      answers.execute(() -> answer(message));
    }
  }

  private void answer(JsonNode request) {
    ObjectNode reply = Json.object("jsonrpc", "2.0", "id", request.get("id"));
    if (kind.manner() == EditorKind.Manner.REJECTS) {
      reply.set("error", Json.object("code", -32601, "message", "Unhandled method"));
    } else {
      reply.set("result", resultOf(request));
    }
    try {
      stream.write(LspStream.frame(reply.toString()));
    } catch (IOException hungUp) {
      // Nobody is left to wait for it.
    }
  }

  private JsonNode resultOf(JsonNode request) {
    return switch (request.path("method").asText()) {
      case "workspace/configuration" ->
          Json.of(Collections.nCopies(request.at("/params/items").size(), settings));
      case "workspace/applyEdit" -> Json.object("applied", true);
      case "window/showDocument" -> Json.object("success", true);
      default -> NullNode.getInstance();
    };
  }
}
