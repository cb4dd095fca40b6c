package dev.goplex.daemon;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.access.PagePasses;
import dev.goplex.client.Clients;
import dev.goplex.counters.Counters;
import dev.goplex.http.AgentSource;
import dev.goplex.http.HttpServer;
import dev.goplex.http.LegacySse;
import dev.goplex.http.Request;
import dev.goplex.http.Response;
import dev.goplex.http.StreamableHttp;
import dev.goplex.loop.Loop;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the daemon serves at each HTTP path. */
final class Routes {
  private final Map<String, HttpServer.Route> byPath = new HashMap<>();
  private HttpServer.@Nullable Route page;

  /** MCP's transports. {@code life} is how long an abandoned session lasts. */
  Routes mcp(Loop loop, Clients clients, AgentSource agents, Supplier<Duration> life) {
    LegacySse sse = new LegacySse(clients, agents);
    byPath.put("/mcp", new StreamableHttp(loop, clients, agents, life));
    byPath.put("/sse", sse);
    byPath.put("/", sse.or(Routes::elsewhere));
    return this;
  }

  /** The status page, which is made when it is first asked for. */
  Routes page(Supplier<HttpServer.Route> maker) {
    HttpServer.Route lazy =
        (request, response) -> {
          if (page == null) {
            page = maker.get();
          }
          return page.serve(request, response);
        };
    byPath.put(PagePasses.PATH, lazy);
    byPath.put(PagePasses.PATH + "/*", lazy);
    return this;
  }

  Routes metrics(Counters counters, Supplier<CompletableFuture<JsonNode>> status) {
    byPath.put("/metrics", new MetricsRoute(counters, status));
    return this;
  }

  Map<String, HttpServer.Route> byPath() {
    return Map.copyOf(byPath);
  }

  private static CompletableFuture<?> elsewhere(Request request, Response response) {
    response.refuse(HttpResponseStatus.NOT_FOUND, "MCP is served at /mcp and /sse");
    return response.over();
  }
}
