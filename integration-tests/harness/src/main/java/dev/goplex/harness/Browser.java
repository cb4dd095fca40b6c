package dev.goplex.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A headless Chromium in a sandbox, driven over WebDriver. It can resolve no name but loopback's.
 */
public final class Browser implements AutoCloseable {
  public static final String TAB = "\uE004";
  public static final String ENTER = "\uE007";

  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Child driver;
  private final String server;
  private final String session;

  public Browser(Sandbox sandbox) {
    Path chromium = Outside.program("chromium", "chromium");
    driver =
        sandbox
            .command(Outside.program("chromedriver", "chromium-driver"), "--port=0")
            .with("XDG_CACHE_HOME", sandbox.path("browser/cache"))
            .start();
    Capture output = new Capture(driver.process().getInputStream());
    server =
        "http://127.0.0.1:"
            + Patience.await("chromedriver to listen")
                .until(() -> STARTED.matcher(output.soFar()), Matcher::find)
                .group(1);
    List<String> flags =
        List.of(
            "--headless",
            // Chromium's own sandbox does not start as root, nor in most containers.
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
            "--user-data-dir=" + sandbox.path("browser/profile"));
    JsonNode wanted =
        Json.object(
            "goog:chromeOptions", Json.object("binary", chromium.toString(), "args", flags),
            "goog:loggingPrefs", Json.object("browser", "WARNING"));
    session =
        "/session/"
            + post("/session", Json.object("capabilities", Json.object("alwaysMatch", wanted)))
                .required("sessionId")
                .asText();
  }

  public void open(Object address) {
    post(session + "/url", Json.object("url", address.toString()));
  }

  /** Runs the body of a function in the page, and gives its result; a promise is awaited. */
  public JsonNode run(String script, Object... arguments) {
    return post(
        session + "/execute/sync", Json.object("script", script, "args", List.of(arguments)));
  }

  /** The text that a person sees in an element; empty if there is no such element. */
  public String text(String selector) {
    return run("return document.querySelector(arguments[0])?.innerText ?? ''", selector).asText();
  }

  public void awaitText(String selector, String part) {
    Patience.await(selector + " to show " + part)
        .untilAsserted(() -> assertThat(text(selector)).contains(part));
  }

  public void click(String selector) {
    JsonNode found =
        post(session + "/element", Json.object("using", "css selector", "value", selector));
    post(session + "/element/" + found.elements().next().asText() + "/click", Json.object());
  }

  public void press(String key) {
    List<ObjectNode> stroke =
        Stream.of("keyDown", "keyUp").map(type -> Json.object("type", type, "value", key)).toList();
    post(
        session + "/actions",
        Json.object(
            "actions", List.of(Json.object("type", "key", "id", "keys", "actions", stroke))));
  }

  /** Sets the window's size, and the colour scheme to {@code light} or {@code dark}. */
  public void show(int width, int height, String scheme) {
    devTools(
        "Emulation.setDeviceMetricsOverride",
        Json.object("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    devTools(
        "Emulation.setEmulatedMedia",
        Json.object(
            "features", List.of(Json.object("name", "prefers-color-scheme", "value", scheme))));
  }

  /** The warnings and errors in the console since the last call. */
  public List<String> complaints() {
    return post(session + "/se/log", Json.object("type", "browser")).findValuesAsText("message");
  }

  public JsonNode devTools(String command, JsonNode params) {
    return post(session + "/goog/cdp/execute", Json.object("cmd", command, "params", params));
  }

  @Override
  public void close() {
    try {
      send(HttpRequest.newBuilder(URI.create(server + session)).DELETE());
    } finally {
      driver.process().destroy();
      driver.awaitExit();
    }
  }

  private JsonNode post(String path, JsonNode body) {
    return send(
        HttpRequest.newBuilder(URI.create(server + path))
            .POST(HttpRequest.BodyPublishers.ofString(body.toString())));
  }

  private static JsonNode send(HttpRequest.Builder request) {
    HttpResponse<String> response =
        Unchecked.get(
            () ->
                HTTP.send(
                    request.timeout(Patience.LIMIT).build(), HttpResponse.BodyHandlers.ofString()));
    JsonNode value = Json.parse(response.body()).path("value");
    if (response.statusCode() != 200) {
      throw new IllegalStateException("WebDriver: " + value.path("message").asText());
    }
    return value;
  }
}
