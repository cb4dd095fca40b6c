package dev.goplex.settings;

import java.util.Locale;
import java.util.Map;

/** Reads times and sizes as people write them. */
public final class Quantities {
  /** Stands for {@code never} and {@code off}: more than any that occurs, yet safe to add to. */
  public static final long UNLIMITED = 1L << 50;

  private static final Map<String, Long> MILLIS =
      Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
  private static final Map<String, Long> BYTES =
      Map.of("k", 1L << 10, "m", 1L << 20, "g", 1L << 30, "t", 1L << 40);

  private Quantities() {}

  /** The milliseconds in {@code 1h30m} or {@code never}; -1 for anything that is no time. */
  public static long millis(String text) {
    return text.equals("never") ? UNLIMITED : sum(text, MILLIS);
  }

  /**
   * The bytes in {@code 1.5GB}, {@code 800MiB}, {@code 2g} or {@code off}; -1 for anything else.
   */
  public static long bytes(String text) {
    String plain = text.toLowerCase(Locale.ROOT).replace(" ", "").replace("ib", "b");
    return plain.equals("off")
        ? UNLIMITED
        : sum(plain.endsWith("b") ? plain.substring(0, plain.length() - 1) : plain, BYTES);
  }

  private static long sum(String text, Map<String, Long> units) {
    double total = text.isEmpty() ? -1 : 0;
    int at = 0;
    while (at < text.length()) {
      int start = at;
      while (at < text.length() && "0123456789.".indexOf(text.charAt(at)) >= 0) {
        at++;
      }
      int unitStart = at;
      while (at < text.length() && Character.isLetter(text.charAt(at))) {
        at++;
      }
      Long unit = units.get(text.substring(unitStart, at));
      if (unit == null) {
        return -1;
      }
      try {
        total += Double.parseDouble(text.substring(start, unitStart)) * (double) unit;
      } catch (NumberFormatException notANumber) {
        return -1;
      }
    }
    return Math.min((long) total, UNLIMITED);
  }
}
