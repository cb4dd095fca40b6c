package dev.goplex.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.loop.Loop;
import dev.goplex.mcp.McpEra;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.MessageReader;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * MCP's Streamable HTTP transport: with sessions for the revisions that have them, and stateless.
 */
public final class StreamableHttp implements HttpServer.Route {
  private static final String SESSION = "Mcp-Session-Id";

  /** A connection's stateless requests share a conversation, so that closing it cancels them. */
  private record Stateless(String dir, Conversation conversation) {}

  private final Loop loop;
  private final Clients clients;
  private final AgentSource agents;
  private final HttpSessions sessions;
  private final Map<Channel, Stateless> stateless = new HashMap<>();

  /** {@code life} is how long an abandoned session lasts. */
  public StreamableHttp(Loop loop, Clients clients, AgentSource agents, Supplier<Duration> life) {
    this.loop = loop;
    this.clients = clients;
    this.agents = agents;
    this.sessions = new HttpSessions(loop, clients, life);
  }

  @Override
  public CompletableFuture<?> serve(Request request, Response response) {
    return request.method.equals(HttpMethod.POST)
        ? MessageReader.read(loop, request.body, Json::parse)
            .thenCompose(message -> serve(request, response, message))
        : serve(request, response, MissingNode.getInstance());
  }

  private CompletableFuture<?> serve(Request request, Response response, JsonNode message) {
    String version = request.headers.get(StatelessHeaders.VERSION, "");
    boolean modern = version.equals(McpOpening.MODERN);
    if (request.method.equals(HttpMethod.POST)) {
      String method = message.path("method").asText();
      if (McpEra.isStateless(method, message.path("params"))
          || (modern && !request.headers.contains(SESSION) && !method.equals("initialize"))) {
        return postStateless(request, response, message);
      }
      if (method.equals("initialize") && message.has("id")) {
        return agents
            .agentIn(request.parameter("dir"))
            .thenAccept(agent -> initialize(request, response, agent));
      }
    } else if (modern
        || !(request.method.equals(HttpMethod.GET) || request.method.equals(HttpMethod.DELETE))) {
      response
          .header(HttpHeaderNames.ALLOW, modern ? "POST" : "GET, POST, DELETE")
          .send(HttpResponseStatus.METHOD_NOT_ALLOWED);
      return response.over();
    }
    if (!version.isEmpty() && !McpOpening.LEGACY.contains(version)) {
      throw new RpcError(
          JsonRpc.INVALID_REQUEST,
          "unsupported "
              + StatelessHeaders.VERSION
              + "; a session takes "
              + String.join(", ", McpOpening.LEGACY));
    }
    inSession(request, response);
    return response.over();
  }

  private void initialize(Request request, Response response, Conversation agent) {
    response.header(SESSION, sessions.open(agent, response).id);
    new PostExchange(loop, request, response, false).deliver(clients, agent, request.body);
  }

  private void inSession(Request request, Response response) {
    String id = request.headers.get(SESSION);
    if (id == null) {
      throw new RpcError(
          JsonRpc.INVALID_REQUEST, "the header " + SESSION + " is missing; send initialize first");
    }
    HttpSessions.Entry session = sessions.get(id);
    if (session == null) {
      response.refuse(
          HttpResponseStatus.NOT_FOUND, "this session has ended; send initialize again");
    } else if (request.method.equals(HttpMethod.DELETE)) {
      session.end();
      response.send(HttpResponseStatus.OK);
    } else if (request.method.equals(HttpMethod.GET)) {
      session.holdFor(response);
      response.begin(Response.EVENTS);
    } else {
      session.holdFor(response);
      new PostExchange(loop, request, response, false)
          .deliver(clients, session.conversation, request.body);
    }
  }

  private CompletableFuture<?> postStateless(Request request, Response response, JsonNode message) {
    if (message.isObject() && !message.has("id")) {
      response.send(HttpResponseStatus.ACCEPTED);
      return response.over();
    }
    byte[] refusal = StatelessHeaders.refusal(request.headers, message);
    if (refusal != null) {
      byte[] id = message.has("id") ? Json.bytes(message.path("id")) : null;
      response.send(
          HttpResponseStatus.BAD_REQUEST, Response.JSON, JsonRpc.response(id, "error", refusal));
      return response.over();
    }
    return conversationOf(response.channel(), request.parameter("dir"))
        .thenAccept(
            agent ->
                new PostExchange(loop, request, response, true)
                    .deliver(clients, agent, request.body));
  }

  private CompletableFuture<Conversation> conversationOf(Channel channel, String dir) {
    Stateless known = stateless.get(channel);
    if (known != null && known.dir.equals(dir)) {
      return completedFuture(known.conversation);
    }
    return agents
        .agentIn(dir)
        .thenApply(
            agent -> {
              forget(channel);
              stateless.put(channel, new Stateless(dir, agent));
              clients.attach(agent);
              if (known == null || !channel.isActive()) {
                channel.closeFuture().addListener(closed -> forget(channel));
              }
              return agent;
            });
  }

  private void forget(Channel channel) {
    Stateless old = stateless.remove(channel);
    if (old != null) {
      clients.detach(old.conversation);
    }
  }
}
