package dev.goplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.access.Gate;
import dev.goplex.access.Origins;
import dev.goplex.access.PagePasses;
import dev.goplex.rpc.Outbox;
import dev.goplex.wire.Limits;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;

/**
 * Checks each request by its request line and headers, before its body is read. A refusal ends the
 * connection.
 */
final class RequestGuard extends ChannelInboundHandlerAdapter {
  private final Gate gate;
  private final boolean sameUser;
  private final boolean remote;
  private final Outbox outbox;
  private final Runnable admitted;
  private boolean finished;
  private long bodyBytes;

  RequestGuard(Gate gate, boolean sameUser, boolean remote, Outbox outbox, Runnable admitted) {
    this.gate = gate;
    this.sameUser = sameUser;
    this.remote = remote;
    this.outbox = outbox;
    this.admitted = admitted;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!finished && message instanceof HttpRequest head) {
      bodyBytes = 0;
      checkHead(context, head);
    }
    // A chunked body does not say its length beforehand.
    if (!finished && message instanceof HttpContent piece) {
      bodyBytes += piece.content().readableBytes();
      if (bodyBytes > Limits.MESSAGE_BYTES) {
        respondAndClose(
            context, HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, Limits.MESSAGE_TOO_LARGE);
      }
    }
    if (finished) {
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
    }
  }

  private void checkHead(ChannelHandlerContext context, HttpRequest head) {
    String objection = Origins.objection(head.headers(), remote);
    if (head.decoderResult().cause() instanceof TooLongFrameException) {
      respondAndClose(
          context,
          HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
          "the request line and the headers have a limit of 8 KB each");
    } else if (head.decoderResult().isFailure()) {
      respondAndClose(context, HttpResponseStatus.BAD_REQUEST, "this is not valid HTTP");
    } else if (objection != null) {
      respondAndClose(context, HttpResponseStatus.FORBIDDEN, objection);
    } else if (head.uri().equals("/healthz")) {
      respondAndClose(context, HttpResponseStatus.OK, "ok");
    } else if (!admits(context, head)) {
      respondAndClose(
          context,
          HttpResponseStatus.UNAUTHORIZED,
          PagePasses.covers(head.uri())
              ? "run \"goplex dashboard\" for a new address; each is good once, for a minute"
              : "send \"Authorization: Bearer TOKEN\", with the token that \"goplex url --token\" prints");
    } else if (HttpUtil.getContentLength(head, 0L) > Limits.MESSAGE_BYTES) {
      respondAndClose(
          context, HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, Limits.MESSAGE_TOO_LARGE);
    } else {
      admitted.run();
    }
  }

  private boolean admits(ChannelHandlerContext context, HttpRequest head) {
    return gate.admits(head.headers().get(HttpHeaderNames.AUTHORIZATION), sameUser)
        || (!remote
            && gate.passes()
                .honours(head, ((InetSocketAddress) context.channel().localAddress()).getPort()));
  }

  private void respondAndClose(
      ChannelHandlerContext context, HttpResponseStatus status, String text) {
    finished = true;
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, Unpooled.copiedBuffer(text + "\n", UTF_8));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "text/plain; charset=utf-8")
        .set(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes())
        .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
      response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    }
    context.write(response);
    outbox.closeGently();
  }
}
