package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * A raw MCP client on the stdio of any server. It answers nothing by itself: a request from the
 * server waits in {@link #take} like any other message.
 */
public final class Agent extends RpcClient {
  public static final String NAME = "test-agent";
  public static final String NEWEST_LEGACY = "2025-11-25";

  private final Child server;
  private final Queue<String> notProtocol = new ConcurrentLinkedQueue<>();
  private final Thread reader = new Thread(this::read, "agent");

  Agent(Child server) {
    this.server = server;
    reader.setDaemon(true);
    reader.start();
  }

  /** The parameters of {@code tools/call}. */
  public static ObjectNode toolCall(String tool, Object... namesAndValues) {
    return Json.object("name", tool, "arguments", Json.object(namesAndValues));
  }

  public Child server() {
    return server;
  }

  public long pid() {
    return server.process().pid();
  }

  /** Opens a legacy conversation, and gives the result of {@code initialize}. */
  public JsonNode initialize(String revision) {
    return initialize(revision, Json.object());
  }

  public JsonNode initialize(String revision, JsonNode capabilities) {
    JsonNode client = Json.object("name", NAME, "version", "1");
    JsonNode reply =
        request(
            "initialize",
            Json.object(
                "protocolVersion", revision, "capabilities", capabilities, "clientInfo", client));
    send(notification("notifications/initialized", Json.object()));
    return reply.required("result");
  }

  public ToolResult call(String tool, Object... namesAndValues) {
    return ToolResult.of(request("tools/call", toolCall(tool, namesAndValues)));
  }

  public String workspace() {
    return call("go_workspace").answer();
  }

  public String search(String query) {
    return call("go_search", "query", query).answer();
  }

  /** Each file is a {@link Path} or a string, and is sent as given. */
  public String diagnostics(Object... files) {
    return (files.length == 0 ? call("go_diagnostics") : call("go_diagnostics", "files", files))
        .answer();
  }

  public String references(Object file, String symbol) {
    return call("go_symbol_references", "file", file, "symbol", symbol).answer();
  }

  @Override
  public void send(JsonNode message) {
    sendLine(message.toString());
  }

  public void sendLine(String line) {
    server.write((line + "\n").getBytes(UTF_8));
  }

  /** Ends the input and waits for the server's exit. Fails if stdout ever held anything else. */
  @Override
  public void close() {
    server.endInput();
    server.awaitExit();
    Unchecked.run(() -> reader.join(Patience.LIMIT.toMillis()));
    if (!notProtocol.isEmpty()) {
      throw new AssertionError("not protocol, yet on stdout: " + notProtocol);
    }
  }

  @Override
  public String toString() {
    return server.toString();
  }

  private void read() {
    try (BufferedReader lines = server.process().inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        accept(line);
      }
    } catch (IOException closed) {
      // Killing a process closes its streams.
    } finally {
      inbox.end();
    }
  }

  private void accept(String line) {
    try {
      JsonNode message = Json.parse(line);
      if (message.isArray() || message.path("jsonrpc").asText().equals("2.0")) {
        inbox.add(message);
      } else {
        notProtocol.add(line);
      }
    } catch (UncheckedIOException notJson) {
      notProtocol.add(line);
    }
  }
}
