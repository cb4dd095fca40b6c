package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.PendingRequests;
import dev.goplex.state.Installation;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/**
 * The MCP tools of one gopls session, over its legacy SSE transport: answers arrive on one
 * connection, and requests are posted in order on another.
 */
final class SseToolLink implements ToolLink {
  private static final long NO_ID = 0;

  private final Engine engine;
  private final Channel stream;
  private final Channel posts;
  private final PendingRequests pending = new PendingRequests(0);
  private final Queue<Long> unacknowledged = new ArrayDeque<>();
  private final CompletableFuture<String> endpoint = new CompletableFuture<>();
  private boolean closed;

  SseToolLink(Engine engine, Channel stream, Channel posts) {
    this.engine = engine;
    this.stream = stream;
    this.posts = posts;
    stream.pipeline().addLast(new HttpClientCodec(), new StreamReader());
    posts.pipeline().addLast(new HttpClientCodec(), new PostReader());
  }

  /**
   * Opens the SSE stream and performs MCP's handshake. gopls fixes this link's set of tools when
   * the stream opens.
   */
  CompletableFuture<Void> open(String sessionId) {
    stream.writeAndFlush(http(HttpMethod.GET, "/sessions/" + sessionId, new byte[0]));

    return endpoint
        .thenCompose(uri -> request("initialize", hello(), new Cancellation()))
        .thenRun(() -> tell("notifications/initialized", Json.object()));
  }

  /** The parameters of MCP's {@code initialize}. */
  static ObjectNode hello() {
    return Json.object(
        "protocolVersion",
        "2025-06-18",
        "capabilities",
        Json.object(),
        "clientInfo",
        Json.object("name", "goplex", "version", Installation.VERSION));
  }

  @Override
  public CompletableFuture<byte[]> request(
      String method, JsonNode params, Cancellation cancellation) {
    engine.expectAnswer();
    return pending.start(
        id -> {
          post(id, JsonRpc.request(id, method, Json.bytes(params)));
          cancellation.onCancel(
              () -> {
                if (pending.fail(id, new Failure("the call was cancelled"))) {
                  tell("notifications/cancelled", Json.object("requestId", id));
                }
              });
        });
  }

  @Override
  public boolean isWaiting() {
    return !pending.isEmpty() || !endpoint.isDone();
  }

  @Override
  public void close(EngineLost reason) {
    closed = true;
    stream.close();
    posts.close();
    endpoint.completeExceptionally(reason);
    pending.close(reason);
  }

  private void tell(String method, JsonNode params) {
    post(NO_ID, JsonRpc.notification(method, Json.bytes(params)));
  }

  private void post(long id, byte[] message) {
    if (!closed) {
      unacknowledged.add(id);
      posts.writeAndFlush(http(HttpMethod.POST, endpoint.join(), message));
    }
  }

  private FullHttpRequest http(HttpMethod method, String uri, byte[] body) {
    FullHttpRequest request =
        new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, method, uri, Unpooled.wrappedBuffer(body));
    request
        .headers()
        .set(
            HttpHeaderNames.HOST,
            "127.0.0.1:" + ((InetSocketAddress) stream.remoteAddress()).getPort())
        .set(HttpHeaderNames.ACCEPT, "text/event-stream")
        .set(HttpHeaderNames.CONTENT_TYPE, "application/json")
        .set(HttpHeaderNames.CONTENT_LENGTH, body.length);
    return request;
  }

  private void event(byte[] data) {
    if (!endpoint.isDone()) {
      endpoint.complete(new String(data, UTF_8));
      return;
    }
    try {
      Envelope message = new Envelope(data);
      if (message.method().isEmpty()) {
        pending.complete(message);
      }
    } catch (IOException garbled) {
      stream.close();
    }
  }

  private abstract class Reader extends SimpleChannelInboundHandler<HttpObject> {
    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (!closed) {
        engine.lost();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
      context.close();
    }
  }

  private final class StreamReader extends Reader {
    private final EventStream events = new EventStream(SseToolLink.this::event);

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) throws IOException {
      if (part instanceof HttpResponse head && !head.status().equals(HttpResponseStatus.OK)) {
        endpoint.completeExceptionally(
            new Failure("gopls refused its MCP stream: " + head.status()));
      } else if (part instanceof HttpContent content) {
        events.feed(content.content());
      }
    }
  }

  private final class PostReader extends Reader {
    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
      if (part instanceof HttpResponse head) {
        long id = unacknowledged.remove();
        if (head.status().code() >= 300) {
          pending.fail(id, new Failure("gopls refused the call: " + head.status()));
        }
      }
    }
  }
}
