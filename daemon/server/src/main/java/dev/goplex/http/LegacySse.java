package dev.goplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.wire.Handshake;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** MCP's HTTP+SSE transport. A session lasts as long as its stream. */
public final class LegacySse implements HttpServer.Route {
  private record Subscriber(Conversation conversation, Response stream) implements Exchange {
    @Override
    public void send(byte[] message) {
      stream.event("message", message);
    }

    @Override
    public void reply(byte @Nullable [] message) {
      if (message != null) {
        send(message);
      }
    }
  }

  private final Clients clients;
  private final AgentSource agents;
  private final Map<String, Subscriber> subscribers = new HashMap<>();

  public LegacySse(Clients clients, AgentSource agents) {
    this.clients = clients;
    this.agents = agents;
  }

  /** This transport for a client that asks for an event stream, and {@code other} for the rest. */
  public HttpServer.Route or(HttpServer.Route other) {
    return (request, response) ->
        (request.accepts(Response.EVENTS) ? this : other).serve(request, response);
  }

  @Override
  public CompletableFuture<?> serve(Request request, Response response) {
    if (request.method.equals(HttpMethod.GET)) {
      return agents
          .agentIn(request.parameter("dir"))
          .thenAccept(agent -> subscribe(agent, response));
    }
    String id = request.parameter("sessionId");
    Subscriber subscriber = subscribers.get(id);
    if (!request.method.equals(HttpMethod.POST) || id.isEmpty()) {
      // A client that has tried Streamable HTTP here takes this as its cue to open the stream.
      response.header(HttpHeaderNames.ALLOW, "GET").send(HttpResponseStatus.METHOD_NOT_ALLOWED);
    } else if (subscriber == null) {
      response.refuse(
          HttpResponseStatus.NOT_FOUND, "this session has ended; open the stream again");
    } else if (clients.deliver(subscriber.conversation, request.body, subscriber)) {
      response.send(HttpResponseStatus.ACCEPTED);
    } else {
      response.refuse(HttpResponseStatus.SERVICE_UNAVAILABLE, "the goplex daemon is stopping");
    }
    return response.over();
  }

  private void subscribe(Conversation agent, Response stream) {
    String id = HexFormat.of().formatHex(Handshake.nonce(), 0, 16);
    subscribers.put(id, new Subscriber(agent, stream));
    clients.attach(agent);
    stream.begin(Response.EVENTS);
    // Relative, because clients refuse an endpoint on another origin than they dialled.
    stream.event("endpoint", ("/sse?sessionId=" + id).getBytes(UTF_8));
    stream
        .over()
        .thenRun(
            () -> {
              subscribers.remove(id);
              clients.detach(agent);
            });
  }
}
