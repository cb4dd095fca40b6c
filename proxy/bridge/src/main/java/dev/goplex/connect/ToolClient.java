package dev.goplex.connect;

import dev.goplex.state.Installation;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Frame;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Calls a daemon's tools for a command. It uses MCP's stateless revision, which needs no {@code
 * initialize}.
 */
public final class ToolClient {
  private final DaemonLink link;
  private final String name;
  private int lastTicket;

  /** {@code name} is what the daemon shows as this client's. */
  public ToolClient(DaemonLink link, String name) {
    this.link = link;
    this.name = name;
  }

  public List<?> tools() throws IOException {
    return PlainJson.list(ask("tools/list", PlainJson.of(), null).get("tools"));
  }

  public Map<String, Object> call(String tool, Map<String, Object> arguments) throws IOException {
    return call(tool, arguments, null);
  }

  /**
   * Calls a tool. {@code progress} gets the progress messages; if it is null, none are requested.
   */
  public Map<String, Object> call(
      String tool, Map<String, Object> arguments, @Nullable Consumer<String> progress)
      throws IOException {
    return ask("tools/call", PlainJson.of("name", tool, "arguments", arguments), progress);
  }

  /** The result of any request. */
  public Map<String, Object> ask(
      String method, Map<String, Object> params, @Nullable Consumer<String> progress)
      throws IOException {
    Map<String, Object> meta =
        PlainJson.of(
            McpOpening.META + "protocolVersion", McpOpening.MODERN,
            McpOpening.META + "clientCapabilities", Map.of(),
            McpOpening.META + "clientInfo",
                PlainJson.of("name", name, "version", Installation.VERSION));
    int ticket = ++lastTicket;
    if (progress != null) {
      meta.put("progressToken", "call-" + ticket);
    }
    params.put("_meta", meta);
    link.write(
        new Frame(
            Frame.Type.MESSAGE, ticket, JsonRpc.request(ticket, method, PlainJson.bytes(params))));
    Frame frame = link.read();
    while (frame.type != Frame.Type.REPLY || frame.ticket != ticket) {
      if (progress != null && frame.type == Frame.Type.MESSAGE) {
        Object message = PlainJson.parse(frame.payload);
        if (PlainJson.text(PlainJson.at(message, "method")).equals("notifications/progress")) {
          progress.accept(PlainJson.text(PlainJson.at(message, "params", "message")));
        }
      }
      frame = link.read();
    }
    Object reply = PlainJson.parse(frame.payload);
    if (PlainJson.at(reply, "error") != null) {
      throw new IOException(PlainJson.text(PlainJson.at(reply, "error", "message")));
    }
    return PlainJson.object(PlainJson.at(reply, "result"));
  }
}
