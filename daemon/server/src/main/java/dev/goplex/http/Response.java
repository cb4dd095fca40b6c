package dev.goplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.loop.Loop;
import dev.goplex.rpc.Outbox;
import dev.goplex.wire.JsonRpc;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** The one response to a request: whole, or a stream that is kept alive. */
public final class Response {
  public static final String JSON = "application/json";
  public static final String EVENTS = "text/event-stream";

  private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);
  private static final byte[] NOTHING = new byte[0];
  private static final byte[] END_OF_EVENT = {'\n', '\n'};

  private final Loop loop;
  private final Channel channel;
  private final Outbox outbox;
  private final HttpResponse head =
      new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
  private final CompletableFuture<Void> over = new CompletableFuture<>();
  private boolean begun;

  Response(Loop loop, Channel channel, Outbox outbox) {
    this.loop = loop;
    this.channel = channel;
    this.outbox = outbox;
    head.headers()
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff");
  }

  public Response header(CharSequence name, String value) {
    head.headers().set(name, value);
    return this;
  }

  public void send(HttpResponseStatus status, String type, byte[] body) {
    if (begun || over.isDone()) {
      end();
      return;
    }
    begun = true;
    head.setStatus(status).headers().set(HttpHeaderNames.CONTENT_LENGTH, body.length);
    if (body.length > 0) {
      head.headers().set(HttpHeaderNames.CONTENT_TYPE, type);
    }
    channel.write(head);
    write(NOTHING, body);
    end();
  }

  public void send(HttpResponseStatus status) {
    send(status, "", NOTHING);
  }

  /** Refuses in JSON-RPC's form, which MCP clients show to their users. */
  public void refuse(HttpResponseStatus status, String reason) {
    send(status, JSON, JsonRpc.error(null, JsonRpc.INVALID_REQUEST, reason));
  }

  /** Starts a stream of {@link #EVENTS}, or of {@link #JSON} that white space keeps alive. */
  public void begin(String type) {
    if (!begun && !over.isDone()) {
      begun = true;
      head.headers().set(HttpHeaderNames.CONTENT_TYPE, type).set("x-accel-buffering", "no");
      HttpUtil.setTransferEncodingChunked(head, true);
      channel.writeAndFlush(head);
      byte[] filler = (type.equals(EVENTS) ? ":\n\n" : " ").getBytes(UTF_8);
      long period = KEEP_ALIVE.toSeconds();
      Future<?> timer =
          loop.events()
              .scheduleWithFixedDelay(
                  () -> write(NOTHING, filler), period, period, TimeUnit.SECONDS);
      over.thenRun(() -> timer.cancel(false));
    }
  }

  /** Sends an event whose data is one line. */
  public void event(String name, byte[] data) {
    byte[] start = ("event: " + name + "\ndata: ").getBytes(UTF_8);
    // The event is written in one piece, because each write becomes an HTTP chunk and wakes the
    // client.
    write(
        NOTHING,
        ByteBuffer.allocate(start.length + data.length + END_OF_EVENT.length)
            .put(start)
            .put(data)
            .put(END_OF_EVENT)
            .array());
  }

  void write(byte[] first, byte[] second) {
    if (!over.isDone()) {
      outbox.send(first, second);
    }
  }

  public void end() {
    if (!over.isDone()) {
      channel.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT);
      over.complete(null);
    }
  }

  boolean hasBegun() {
    return begun;
  }

  /** Completes when the response has ended, or its connection has closed. */
  public CompletableFuture<Void> over() {
    return over;
  }

  /** The daemon's port that the request came to. */
  public int localPort() {
    return ((InetSocketAddress) channel.localAddress()).getPort();
  }

  Channel channel() {
    return channel;
  }
}
