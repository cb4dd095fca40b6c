package dev.goplex.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.wire.Handshake;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Lets a browser open the status page, although a browser cannot send the token. The browser
 * exchanges a single-use ticket for a cookie that is valid for the status page only. The cookie is
 * signed, not stored, so that an open page can reconnect to the next daemon on the same port.
 */
public final class PagePasses {
  /** The path of the status page. The page's resources are below this path. */
  public static final String PATH = "/dashboard";

  private static final String TICKET_URI = PATH + "?ticket=";
  private static final Duration TICKET_LIFE = Duration.ofMinutes(1);
  private static final Duration COOKIE_LIFE = Duration.ofHours(12);
  private static final int MAX_TICKETS = 16;
  private static final Pattern PAGE_URI = Pattern.compile(PATH + "(/[a-z.]*)?(\\?.*)?");
  private static final Pattern PASS = Pattern.compile("([0-9]{1,12})\\.([0-9a-f]{64})");

  private record Ticket(String secret, Instant end) {}

  private final byte[] token;
  private final Supplier<Instant> clock;
  private final Deque<Ticket> tickets = new ArrayDeque<>();

  PagePasses(String token, Supplier<Instant> clock) {
    this.token = token.getBytes(UTF_8);
    this.clock = clock;
  }

  /**
   * Whether a request's URI, exactly as it was sent, names the status page or one of its resources.
   */
  public static boolean covers(String uri) {
    return PAGE_URI.matcher(uri).matches();
  }

  /**
   * Issues a ticket, and returns the page's path with that ticket. At the limit, the oldest ticket
   * is discarded.
   */
  public String invite() {
    if (tickets.size() == MAX_TICKETS) {
      tickets.removeFirst();
    }
    String secret = HexFormat.of().formatHex(Handshake.nonce(), 0, 16);
    tickets.add(new Ticket(secret, clock.get().plus(TICKET_LIFE)));
    return TICKET_URI + secret;
  }

  /**
   * Consumes a ticket, and returns the value for {@code Set-Cookie}; null if the ticket is not
   * valid.
   */
  public @Nullable String redeem(String secret, int port) {
    if (!tickets.removeIf(ticket -> isValid(ticket, secret))) {
      return null;
    }
    String end = Long.toString(clock.get().plus(COOKIE_LIFE).getEpochSecond());
    return "%s=%s.%s; Path=%s; HttpOnly; SameSite=Strict"
        .formatted(cookieName(port), end, signature(end, port), PATH);
  }

  /** Whether a request to this port is for the page, and shows a ticket or the cookie. */
  public boolean honours(HttpRequest head, int port) {
    if (!covers(head.uri()) || head.headers().contains(HttpHeaderNames.AUTHORIZATION)) {
      return false;
    }
    if (head.uri().startsWith(TICKET_URI) && head.method().equals(HttpMethod.GET)) {
      String secret = head.uri().substring(TICKET_URI.length());
      if (tickets.stream().anyMatch(ticket -> isValid(ticket, secret))) {
        return true;
      }
    }
    return ServerCookieDecoder.LAX
        .decodeAll(head.headers().get(HttpHeaderNames.COOKIE, ""))
        .stream()
        .anyMatch(
            cookie -> cookie.name().equals(cookieName(port)) && isValid(cookie.value(), port));
  }

  /**
   * The name includes the port, because a browser keeps one set of cookies for all ports of a host.
   */
  private static String cookieName(int port) {
    return "goplex-" + port;
  }

  private boolean isValid(Ticket ticket, String secret) {
    return equalInConstantTime(secret, ticket.secret) && clock.get().isBefore(ticket.end);
  }

  private boolean isValid(String cookie, int port) {
    Matcher pass = PASS.matcher(cookie);
    return pass.matches()
        && equalInConstantTime(pass.group(2), signature(pass.group(1), port))
        && clock.get().getEpochSecond() < Long.parseLong(pass.group(1));
  }

  private static boolean equalInConstantTime(String given, String secret) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), secret.getBytes(UTF_8));
  }

  private String signature(String end, int port) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(token, "HmacSHA256"));
      return HexFormat.of()
          .formatHex(mac.doFinal(("goplex page " + port + " " + end).getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has HmacSHA256", e);
    }
  }
}
