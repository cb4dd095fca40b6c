package dev.goplex.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.access.PagePasses;
import dev.goplex.config.Settings;
import dev.goplex.http.HttpServer;
import dev.goplex.http.Request;
import dev.goplex.http.Response;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.state.StateFolder;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Serves everything at and below the page's path. */
public final class Page implements HttpServer.Route {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
  private static final Map<String, String> FILES =
      Map.of(
          "index.html", "text/html; charset=utf-8",
          "page.css", "text/css; charset=utf-8",
          "page.js", "text/javascript; charset=utf-8",
          "draw.js", "text/javascript; charset=utf-8",
          "icon.svg", "image/svg+xml");

  private final Loop loop;
  private final PagePasses passes;
  private final SampleFeed feed;
  private final Function<String, CompletableFuture<JsonNode>> control;

  /**
   * @param control runs the daemon's commands {@code status}, {@code restart} and {@code sleep}
   * @param settings reads the settings of the daemon's root; it may block
   */
  public Page(
      Loop loop,
      Log log,
      PagePasses passes,
      Function<String, CompletableFuture<JsonNode>> control,
      Supplier<Settings> settings,
      StateFolder state) {
    Sampler sampler = new Sampler(log, settings, state);
    this.loop = loop;
    this.passes = passes;
    this.control = control;
    feed =
        new SampleFeed(
            loop,
            log,
            () ->
                control
                    .apply("status")
                    .thenCompose(status -> loop.offload(() -> sampler.take(status))));
  }

  @Override
  public CompletableFuture<?> serve(Request request, Response response) {
    response
        .header("content-security-policy", POLICY)
        .header("cross-origin-resource-policy", "same-origin")
        .header("cross-origin-opener-policy", "same-origin")
        .header("referrer-policy", "same-origin");
    String part =
        request.path.substring(Math.min(request.path.length(), PagePasses.PATH.length() + 1));
    boolean button = part.equals("restart") || part.equals("sleep");
    HttpMethod allowed = button ? HttpMethod.POST : HttpMethod.GET;
    if (!request.method.equals(allowed)) {
      response
          .header(HttpHeaderNames.ALLOW, allowed.name())
          .send(HttpResponseStatus.METHOD_NOT_ALLOWED);
    } else if (button) {
      return runButtonCommand(part, request, response);
    } else if (!request.parameter("ticket").isEmpty()) {
      redeemTicket(request.parameter("ticket"), response);
    } else if (part.equals("events")) {
      feed.subscribe(response);
    } else {
      return sendFile(part.isEmpty() ? "index.html" : part, response);
    }
    return response.over();
  }

  private CompletableFuture<?> runButtonCommand(
      String command, Request request, Response response) {
    // RequestGuard has already refused every foreign origin, so an Origin header here is our own.
    if (!request.hasOrigin()) {
      response.refuse(
          HttpResponseStatus.FORBIDDEN,
          "only the page presses its buttons; from a shell, run \"goplex restart\"");
      return response.over();
    }
    return control.apply(command).thenRun(() -> response.send(HttpResponseStatus.OK));
  }

  /**
   * Exchanges a one-time ticket for a cookie. The redirect takes the ticket out of the browser's
   * address bar.
   */
  private void redeemTicket(String ticket, Response response) {
    String cookie = passes.redeem(ticket, response.localPort());
    if (cookie != null) {
      response.header(HttpHeaderNames.SET_COOKIE, cookie);
    }
    response.header(HttpHeaderNames.LOCATION, PagePasses.PATH).send(HttpResponseStatus.SEE_OTHER);
  }

  private CompletableFuture<?> sendFile(String name, Response response) {
    String type = FILES.get(name);
    if (type == null) {
      response.refuse(HttpResponseStatus.NOT_FOUND, "the page is at " + PagePasses.PATH);
      return response.over();
    }
    return loop.offload(() -> read(name))
        .thenAccept(bytes -> response.send(HttpResponseStatus.OK, type, bytes));
  }

  /**
   * Reads a resource through the class, because a class on the boot class path has no class loader.
   */
  private static byte[] read(String name) throws IOException {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    }
  }
}
