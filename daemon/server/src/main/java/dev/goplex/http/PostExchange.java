package dev.goplex.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.JsonRpc;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers a POST with plain JSON if the reply is quick, and else with a stream that begins early.
 */
final class PostExchange implements Exchange {
  private static final Duration FIRST_BYTE = Duration.ofSeconds(1);
  private static final int SMALL_REPLY = 4096;

  private final Request request;
  private final Response response;
  private final boolean stateless;
  private final boolean acceptsEvents;
  private final boolean acceptsJson;
  private final Future<?> timer;

  PostExchange(Loop loop, Request request, Response response, boolean stateless) {
    this.request = request;
    this.response = response;
    this.stateless = stateless;
    acceptsEvents = request.accepts(Response.EVENTS);
    acceptsJson = !acceptsEvents || request.accepts(Response.JSON) || request.accepts("*/*");
    timer =
        loop.after(
            FIRST_BYTE, () -> response.begin(acceptsEvents ? Response.EVENTS : Response.JSON));
  }

  /** Hands the request's body to a conversation. */
  void deliver(Clients clients, Conversation conversation, byte[] message) {
    if (!clients.deliver(conversation, message, this)) {
      timer.cancel(false);
      response.refuse(HttpResponseStatus.SERVICE_UNAVAILABLE, "the goplex daemon is stopping");
    }
  }

  @Override
  public void send(byte[] message) {
    if (acceptsEvents) {
      response.begin(Response.EVENTS);
      response.event("message", message);
    }
  }

  @Override
  public void reply(byte @Nullable [] message) {
    timer.cancel(false);
    if (message == null && acceptsEvents && holdsRequest(Json.parse(request.body))) {
      // The request was cancelled, so it has no reply. MCP allows status 202 only for a body
      // without requests, so an empty stream is sent instead.
      response.begin(Response.EVENTS);
      response.end();
      return;
    }
    if (message == null) {
      response.send(HttpResponseStatus.ACCEPTED);
      return;
    }
    HttpResponseStatus status = status(message);
    if (!response.hasBegun() && (acceptsJson || !status.equals(HttpResponseStatus.OK))) {
      response.send(status, Response.JSON, message);
      return;
    }
    if (acceptsEvents) {
      send(message);
    } else {
      response.write(new byte[0], message);
    }
    response.end();
  }

  private static boolean holdsRequest(JsonNode body) {
    return (body.isArray() ? body.valueStream() : Stream.of(body))
        .anyMatch(message -> message.has("id") && message.has("method"));
  }

  private HttpResponseStatus status(byte[] message) {
    int code = message.length > SMALL_REPLY ? 0 : Json.parse(message).at("/error/code").asInt();
    if (code == JsonRpc.PARSE_ERROR || code == JsonRpc.INVALID_REQUEST) {
      return HttpResponseStatus.BAD_REQUEST;
    }
    return stateless && code == JsonRpc.METHOD_NOT_FOUND
        ? HttpResponseStatus.NOT_FOUND
        : HttpResponseStatus.OK;
  }
}
