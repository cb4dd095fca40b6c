package dev.goplex.access;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class PagePassesTest {
  private static final int PORT = 20001;

  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private final PagePasses passes = new PagePasses("token", () -> now);

  @Test
  void ticketIsGoodOnceAndForAMinute() {
    String used = passes.invite();
    String late = passes.invite();
    assertThat(passes.honours(get(used, ""), PORT)).isTrue();
    assertThat(redeem(used)).isNotNull();
    assertThat(redeem(used)).isNull();
    assertThat(passes.honours(get(used, ""), PORT)).isFalse();

    now = now.plusSeconds(60);
    assertThat(passes.honours(get(late, ""), PORT)).isFalse();
    assertThat(redeem(late)).isNull();
  }

  @Test
  void cookieOpensOnlyThePage() {
    String cookie = cookie();
    assertThat(
            Stream.of(
                    "/dashboard",
                    "/dashboard/events",
                    "/mcp",
                    "/",
                    "/metrics",
                    "/dashboard/../mcp",
                    "/dashboards")
                .filter(uri -> passes.honours(get(uri, cookie), PORT)))
        .containsExactly("/dashboard", "/dashboard/events");
  }

  @Test
  void cookieHoldsForItsPortAndTokenUntilItsEnd() {
    String cookie = cookie();
    HttpRequest request = get("/dashboard", cookie);
    assertThat(new PagePasses("token", () -> now).honours(request, PORT)).isTrue();
    assertThat(new PagePasses("other", () -> now).honours(request, PORT)).isFalse();
    assertThat(passes.honours(get("/dashboard", cookie.replace("-20001=", "-20002=")), 20002))
        .isFalse();
    assertThat(passes.honours(get("/dashboard", cookie.replace("=", "=9")), PORT)).isFalse();

    now = now.plus(Duration.ofHours(12));
    assertThat(passes.honours(request, PORT)).isFalse();
  }

  private String cookie() {
    return requireNonNull(redeem(passes.invite())).split(";", -1)[0];
  }

  private @Nullable String redeem(String uri) {
    return passes.redeem(uri.substring(uri.indexOf('=') + 1), PORT);
  }

  private static HttpRequest get(String uri, String cookie) {
    HttpRequest request = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, uri);
    request.headers().set(HttpHeaderNames.COOKIE, cookie);
    return request;
  }
}
