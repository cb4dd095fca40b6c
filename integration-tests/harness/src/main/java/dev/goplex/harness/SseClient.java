package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Optional;

/** A raw client of MCP's legacy HTTP+SSE transport, for one request at a time. */
public final class SseClient implements AutoCloseable {
  private final HttpURLConnection stream;
  private final BufferedReader events;
  private final URI endpoint;
  private int lastId;

  private SseClient(URI uri, HttpURLConnection stream) throws IOException {
    this.stream = stream;
    this.events = new BufferedReader(new InputStreamReader(stream.getInputStream(), UTF_8));
    this.endpoint = uri.resolve(nextData());
  }

  /** Connects and initializes. Empty if there is nothing at that path. */
  public static Optional<SseClient> connect(URI uri) throws IOException {
    HttpURLConnection stream = open(uri);
    stream.setRequestProperty("Accept", "text/event-stream");
    if (stream.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND) {
      stream.disconnect();
      return Optional.empty();
    }
    SseClient client = new SseClient(uri, stream);
    JsonNode name = Json.object("name", Agent.NAME, "version", "1");
    client.request(
        "initialize",
        Json.object(
            "protocolVersion", "2024-11-05", "capabilities", Json.object(), "clientInfo", name));
    client.post(Agent.notification("notifications/initialized", Json.object()));
    return Optional.of(client);
  }

  public JsonNode request(String method, JsonNode params) throws IOException {
    post(Agent.message(++lastId, method, params));
    while (true) {
      JsonNode message = Json.parse(nextData());
      if (!message.has("method")) {
        return message;
      }
    }
  }

  @Override
  public void close() {
    stream.disconnect();
  }

  private void post(JsonNode message) throws IOException {
    HttpURLConnection post = open(endpoint);
    post.setDoOutput(true);
    post.setRequestProperty("Content-Type", "application/json");
    post.getOutputStream().write(message.toString().getBytes(UTF_8));
    post.getInputStream().close();
  }

  private String nextData() throws IOException {
    for (String line = events.readLine(); line != null; line = events.readLine()) {
      if (line.startsWith("data:")) {
        return line.substring("data:".length()).strip();
      }
    }
    throw new IOException("the event stream ended");
  }

  private static HttpURLConnection open(URI uri) throws IOException {
    HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout((int) Patience.LIMIT.toMillis());
    return connection;
  }
}
