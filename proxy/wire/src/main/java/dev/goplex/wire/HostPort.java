package dev.goplex.wire;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An address as users write it: {@code HOST:PORT}, with an IPv6 host in brackets. */
public record HostPort(String host, int port) {
  private static final int MAX_HOST_CHARS = 253;

  /** Null if the text is no such address. */
  public static @Nullable HostPort parse(String text) {
    int colon = text.lastIndexOf(':');
    String host = text.substring(0, Math.max(0, colon));
    String port = text.substring(colon + 1);
    boolean bracketed = host.startsWith("[") && host.endsWith("]");
    if (bracketed) {
      host = host.substring(1, host.length() - 1);
    }
    boolean valid =
        consistsOf(
                host.toLowerCase(Locale.ROOT),
                "abcdefghijklmnopqrstuvwxyz0123456789.-_" + (bracketed ? ":%" : ""),
                MAX_HOST_CHARS)
            && consistsOf(port, "0123456789", 5)
            && Integer.parseInt(port) <= 65535;
    return valid ? new HostPort(host, Integer.parseInt(port)) : null;
  }

  private static boolean consistsOf(String text, String alphabet, int maxLength) {
    for (int i = 0; i < text.length(); i++) {
      if (alphabet.indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= maxLength;
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
