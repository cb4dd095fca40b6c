package dev.goplex.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.counters.Counters;
import dev.goplex.counters.Metrics;
import dev.goplex.http.HttpServer;
import dev.goplex.http.Request;
import dev.goplex.http.Response;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Serves {@code /metrics}. Like the status report, it never starts gopls. */
record MetricsRoute(Counters counters, Supplier<CompletableFuture<JsonNode>> status)
    implements HttpServer.Route {
  @Override
  public CompletableFuture<?> serve(Request request, Response response) {
    if (!request.method.equals(HttpMethod.GET)) {
      response
          .header(HttpHeaderNames.ALLOW, "GET")
          .refuse(HttpResponseStatus.METHOD_NOT_ALLOWED, "/metrics takes only GET");
      return response.over();
    }
    return status
        .get()
        .thenAccept(
            report ->
                response.send(
                    HttpResponseStatus.OK,
                    Metrics.TYPE,
                    Metrics.of(counters, report).getBytes(UTF_8)));
  }
}
