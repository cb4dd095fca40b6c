package dev.goplex.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** What a figure is counted in. */
enum Unit {
  MEGABYTES(" MB"),
  BYTES(" bytes"),
  MILLISECONDS(" ms"),
  PERCENT_OF_A_CORE(" % of a core"),
  COUNT("");

  private final String suffix;

  Unit(String suffix) {
    this.suffix = suffix;
  }

  String format(double value) {
    return number(value) + suffix;
  }

  /** Three significant digits, or the whole number if it has more. */
  static String number(double value) {
    return value >= 100
        ? String.format(Locale.ROOT, "%,.0f", value)
        : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
