package dev.goplex.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A request that has been let in, with its whole body. */
public final class Request {
  public final HttpMethod method;
  public final String path;
  final HttpHeaders headers;
  final byte[] body;

  private final Map<String, List<String>> query;

  Request(FullHttpRequest request) {
    QueryStringDecoder target = new QueryStringDecoder(request.uri());
    method = request.method();
    path = target.path();
    query = target.parameters();
    headers = request.headers();
    body = ByteBufUtil.getBytes(request.content());
  }

  /** A parameter of the query; empty if it is missing. */
  public String parameter(String name) {
    return query.getOrDefault(name, List.of("")).get(0);
  }

  /** Whether the request has an {@code Origin} header, as every POST from a browser does. */
  public boolean hasOrigin() {
    return headers.contains(HttpHeaderNames.ORIGIN);
  }

  boolean accepts(String type) {
    return headers.getAll(HttpHeaderNames.ACCEPT).stream()
        .anyMatch(types -> types.toLowerCase(Locale.ROOT).contains(type));
  }
}
