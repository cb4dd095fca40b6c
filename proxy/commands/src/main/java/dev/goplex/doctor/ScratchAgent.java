package dev.goplex.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.state.Installation;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.PlainJson;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;

/** The self-test's MCP client of one bridge. */
final class ScratchAgent {
  private final OutputStream requests;
  private final BufferedReader replies;
  private long lastId;

  ScratchAgent(Process bridge) {
    requests = bridge.getOutputStream();
    replies = bridge.inputReader(UTF_8);
  }

  /** A tool's text. An answer that is an error is thrown. */
  String call(String tool, Map<String, Object> arguments) throws IOException {
    if (lastId == 0) {
      ask(
          "initialize",
          PlainJson.of(
              "protocolVersion", "2025-06-18",
              "capabilities", Map.of(),
              "clientInfo", PlainJson.of("name", "self-test", "version", Installation.VERSION)));
      send(JsonRpc.notification("notifications/initialized", null));
    }
    Map<String, Object> result =
        ask("tools/call", PlainJson.of("name", tool, "arguments", arguments));
    String text =
        PlainJson.list(result.get("content")).stream()
            .map(part -> PlainJson.text(PlainJson.at(part, "text")))
            .collect(joining("\n"));
    if (Objects.equals(result.get("isError"), true)) {
      throw new IOException(tool + ": " + text);
    }
    return text;
  }

  private Map<String, Object> ask(String method, Map<String, Object> params) throws IOException {
    send(JsonRpc.request(++lastId, method, PlainJson.bytes(params)));
    for (String line = replies.readLine(); line != null; line = replies.readLine()) {
      Map<String, Object> reply = PlainJson.object(PlainJson.parse(line.getBytes(UTF_8)));
      if (reply.containsKey("error")) {
        throw new IOException(
            method + ": " + PlainJson.text(PlainJson.at(reply, "error", "message")));
      }
      if (reply.containsKey("result")) {
        return PlainJson.object(reply.get("result"));
      }
    }
    throw new IOException("the bridge ended, or ran out of time, before it answered " + method);
  }

  private void send(byte[] message) throws IOException {
    requests.write(message);
    requests.write('\n');
    requests.flush();
  }
}
