package dev.goplex.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.access.Gate;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.loop.Sequence;
import dev.goplex.rpc.Outbox;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.Limits;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Serves the requests of HTTP connections, each connection's in order, by their path. */
public final class HttpServer {
  private static final Duration IDLE_LIMIT = Duration.ofMinutes(5);
  private static final int MAX_PIPELINED = 16;

  /**
   * Serves one path. A route that is registered under a path ending in {@code /*} serves everything
   * below that path.
   */
  public interface Route {
    /** Must end the response, now or later. A {@link Failure} is the client's fault. */
    CompletableFuture<?> serve(Request request, Response response);
  }

  private final Loop loop;
  private final Log log;
  private final Gate gate;
  private final Map<String, Route> routes;

  public HttpServer(Loop loop, Log log, Gate gate, Map<String, Route> routes) {
    this.loop = loop;
    this.log = log;
    this.gate = gate;
    this.routes = routes;
  }

  /** Takes a connection. {@code admitted} runs for each request that is let in. */
  public void accept(Channel channel, boolean sameUser, boolean remote, Runnable admitted) {
    Outbox outbox = new Outbox(channel, log);
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(Limits.HEADER_BYTES)
            .setMaxHeaderSize(Limits.HEADER_BYTES);
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(limits),
            new RequestGuard(gate, sameUser, remote, outbox, admitted),
            new HttpObjectAggregator(Limits.MESSAGE_BYTES, true),
            new Connection(outbox));
  }

  private CompletableFuture<?> route(Request request, Response response) {
    int slash = request.path.indexOf('/', 1);
    Route route =
        routes.get(
            request.path.length() > 1 && request.path.endsWith("/")
                ? request.path.substring(0, request.path.length() - 1)
                : request.path);
    if (route == null && slash > 0) {
      route = routes.get(request.path.substring(0, slash) + "/*");
    }
    if (route == null) {
      response.refuse(
          HttpResponseStatus.NOT_FOUND, "nothing is served at this path; MCP is at /mcp and /sse");
      return response.over();
    }
    return route.serve(request, response);
  }

  private final class Connection extends SimpleChannelInboundHandler<FullHttpRequest> {
    private final Outbox outbox;
    private final Sequence requests = new Sequence();
    private @Nullable Response current;
    private Future<?> idle = completedFuture(null);

    Connection(Outbox outbox) {
      this.outbox = outbox;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
      idle = loop.after(IDLE_LIMIT, context::close);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
      if (requests.length() == MAX_PIPELINED || message.decoderResult().isFailure()) {
        context.close();
        return;
      }
      boolean keepAlive = HttpUtil.isKeepAlive(message);
      Response response = new Response(loop, context.channel(), outbox);
      CompletableFuture<Request> request;
      try {
        request = completedFuture(new Request(message));
      } catch (IllegalArgumentException badEscape) {
        request = failedFuture(new Failure("the URL has a bad percent-escape"));
      }
      enqueue(
          context,
          request,
          keepAlive ? response : response.header(HttpHeaderNames.CONNECTION, "close"),
          keepAlive);
    }

    private void enqueue(
        ChannelHandlerContext context,
        CompletableFuture<Request> request,
        Response response,
        boolean keepAlive) {
      requests.then(
          () -> {
            if (!context.channel().isActive()) {
              return completedFuture(null);
            }
            idle.cancel(false);
            current = response;
            request
                .thenCompose(parsed -> route(parsed, response))
                .whenComplete(
                    (served, error) -> {
                      if (error != null) {
                        boolean clientsFault = Failure.cause(error) instanceof Failure;
                        response.send(
                            clientsFault
                                ? HttpResponseStatus.BAD_REQUEST
                                : HttpResponseStatus.INTERNAL_SERVER_ERROR,
                            Response.JSON,
                            RpcError.from(error, log).response(null));
                      }
                    });
            return response.over().thenRun(() -> afterResponse(context, keepAlive));
          });
    }

    private void afterResponse(ChannelHandlerContext context, boolean keepAlive) {
      if (!keepAlive) {
        outbox.close();
      } else if (context.channel().isActive()) {
        idle = loop.after(IDLE_LIMIT, context::close);
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      idle.cancel(false);
      if (current != null) {
        current.over().complete(null);
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      if (!(error instanceof IOException)) {
        log.event("dropped an HTTP client: " + error.getClass().getSimpleName());
      }
      context.close();
    }
  }
}
