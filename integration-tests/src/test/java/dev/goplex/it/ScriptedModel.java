package dev.goplex.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.goplex.harness.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

/**
 * A program that plays a model on loopback while it runs a real client. It speaks the streaming
 * forms of Anthropic's Messages, OpenAI's Responses and Google's generateContent.
 */
public final class ScriptedModel {
  /** It has its network namespace to itself. */
  static final String URL = "http://127.0.0.1:8099";

  private final Iterator<JsonNode> steps;
  private final Path lastRequest;
  private int calls;

  private ScriptedModel(JsonNode steps, Path lastRequest) {
    this.steps = steps.iterator();
    this.lastRequest = lastRequest;
  }

  /**
   * The arguments are the tool calls as JSON, the file for the last request, and the client's
   * command.
   */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), URI.create(URL).getPort()), 0);
    server.createContext(
        "/", new ScriptedModel(Json.parse(arguments[0]), Path.of(arguments[1]))::serve);
    server.start();
    System.exit(
        new ProcessBuilder(List.of(arguments).subList(2, arguments.length))
            .inheritIO()
            .start()
            .waitFor());
  }

  private void serve(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    // A request without tools is the client's own, for a title or the like.
    JsonNode step = null;
    if (body.startsWith("{")
        && !Json.parse(body).path("tools").isEmpty()
        && !path.endsWith("count_tokens")) {
      Files.writeString(lastRequest, body);
      step = steps.hasNext() ? steps.next() : null;
    }
    List<JsonNode> events =
        path.endsWith("/messages")
            ? messages(step)
            : path.endsWith("/responses")
                ? responses(step)
                : path.endsWith(":streamGenerateContent") ? content(step) : List.of();
    exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
    exchange.sendResponseHeaders(events.isEmpty() ? 404 : 200, 0);
    try (OutputStream out = exchange.getResponseBody()) {
      for (JsonNode event : events) {
        String name = event.has("type") ? "event: " + event.get("type").asText() + "\n" : "";
        out.write((name + "data: " + event + "\n\n").getBytes(UTF_8));
      }
    }
  }

  private List<JsonNode> messages(JsonNode step) {
    JsonNode usage = Json.object("input_tokens", 1, "output_tokens", 1);
    return List.of(
        Json.object(
            "type",
            "message_start",
            "message",
            Json.object(
                "id",
                "msg_" + ++calls,
                "type",
                "message",
                "role",
                "assistant",
                "model",
                "scripted",
                "content",
                List.of(),
                "usage",
                usage)),
        Json.object(
            "type",
            "content_block_start",
            "index",
            0,
            "content_block",
            step == null
                ? Json.object("type", "text", "text", "")
                : Json.object(
                    "type",
                    "tool_use",
                    "id",
                    "toolu_" + calls,
                    "name",
                    step.get("name"),
                    "input",
                    Json.object())),
        Json.object(
            "type",
            "content_block_delta",
            "index",
            0,
            "delta",
            step == null
                ? Json.object("type", "text_delta", "text", "Done.")
                : Json.object(
                    "type", "input_json_delta", "partial_json", step.get("input").toString())),
        Json.object("type", "content_block_stop", "index", 0),
        Json.object(
            "type",
            "message_delta",
            "delta",
            Json.object("stop_reason", step == null ? "end_turn" : "tool_use"),
            "usage",
            usage),
        Json.object("type", "message_stop"));
  }

  private List<JsonNode> responses(JsonNode step) {
    JsonNode response = Json.object("id", "resp_" + ++calls);
    ObjectNode item =
        Json.object(
            "type",
            "message",
            "role",
            "assistant",
            "content",
            List.of(Json.object("type", "output_text", "text", "Done.")));
    if (step != null) {
      item =
          Json.object(
              "type",
              "function_call",
              "call_id",
              "call_" + calls,
              "arguments",
              step.get("input").toString());
      String[] name = step.get("name").asText().split("/", -1);
      item.put("name", name[name.length - 1]);
      if (name.length > 1) {
        item.put("namespace", name[0]);
      }
    }
    return List.of(
        Json.object("type", "response.created", "response", response),
        Json.object("type", "response.output_item.done", "item", item),
        Json.object("type", "response.completed", "response", response));
  }

  private static List<JsonNode> content(JsonNode step) {
    JsonNode part =
        step == null
            ? Json.object("text", "Done.")
            : Json.object(
                "functionCall", Json.object("name", step.get("name"), "args", step.get("input")));
    return List.of(
        Json.object(
            "candidates",
            List.of(
                Json.object(
                    "content",
                    Json.object("role", "model", "parts", List.of(part)),
                    "finishReason",
                    "STOP"))));
  }
}
