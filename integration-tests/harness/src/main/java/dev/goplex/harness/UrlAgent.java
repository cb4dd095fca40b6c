package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A raw client of MCP's Streamable HTTP transport. Headers are given as alternating names and
 * values.
 */
public final class UrlAgent {
  public static final String SESSION = "Mcp-Session-Id";
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** A response whose head has come. */
  public record Answer(HttpResponse<InputStream> response) implements AutoCloseable {
    public int status() {
      return response.statusCode();
    }

    /** Empty if it is missing. */
    public String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    /** Waits for the whole body. */
    public String text() {
      return Unchecked.get(() -> new String(response.body().readAllBytes(), UTF_8));
    }

    /** The JSON body, or the last event of a stream. */
    public JsonNode reply() {
      String text = text();
      return Json.parse(
          header("Content-Type").equals("text/event-stream")
              ? text.substring(text.lastIndexOf("\ndata: ") + "\ndata: ".length())
              : text);
    }

    @Override
    public void close() {
      Unchecked.run(response.body()::close);
    }
  }

  private final URI url;
  private final AtomicInteger ids = new AtomicInteger();
  private final String session;

  /** Opens a session. */
  public UrlAgent(URI url) {
    this.url = url;
    Answer opened = post(url, initialize(Agent.NAME, Agent.NEWEST_LEGACY));
    opened.reply().required("result");
    session = opened.header(SESSION);
    post(Agent.notification("notifications/initialized", Json.object())).text();
  }

  /** The URL that a {@code goplex url} command prints. */
  public static URI printedBy(Command url) {
    return URI.create(url.run().orFail().stdout().strip());
  }

  public static JsonNode initialize(String name, String revision) {
    JsonNode client = Json.object("name", name, "version", "1");
    return Agent.message(
        0,
        "initialize",
        Json.object(
            "protocolVersion", revision, "capabilities", Json.object(), "clientInfo", client));
  }

  public static Answer post(URI url, Object body, String... headers) {
    return send("POST", url, body.toString(), headers);
  }

  public Answer post(Object body) {
    return post(url, body, SESSION, session);
  }

  public static Answer send(String method, URI url, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .timeout(Patience.LIMIT)
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .header("Content-Type", "application/json")
            .header("Accept", "application/json, text/event-stream");
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return new Answer(
        Unchecked.get(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofInputStream())));
  }

  public String session() {
    return session;
  }

  /** Opens the session's GET stream. */
  public Answer listen() {
    return send("GET", url, "", SESSION, session);
  }

  public Answer delete() {
    return send("DELETE", url, "", SESSION, session);
  }

  /** The answer of a tool that must succeed. */
  public String call(String tool, Object... namesAndValues) {
    return ToolResult.of(
            post(Agent.message(
                    ids.incrementAndGet(), "tools/call", Agent.toolCall(tool, namesAndValues)))
                .reply())
        .answer();
  }
}
