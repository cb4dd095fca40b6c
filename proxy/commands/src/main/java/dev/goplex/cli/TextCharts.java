package dev.goplex.cli;

import dev.goplex.stats.Chart;
import dev.goplex.stats.Charts;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Charts as text, in ASCII so that any locale shows them. */
final class TextCharts {
  private static final int LONGEST_BAR = 36;

  private TextCharts() {}

  static String draw(Charts charts, Colours colours) {
    String period = " since " + charts.from() + " (UTC)";
    if (charts.counters().isEmpty()) {
      return "Nothing was counted"
          + period
          + ". Daemons count while the option \"counters\" is on.\n";
    }
    StringBuilder text = new StringBuilder("Counted" + period + ", by all of your daemons.\n");
    StringJoiner empty = new StringJoiner("; ", "\nNothing counted for: ", "\n").setEmptyValue("");
    for (Chart chart : charts.charts()) {
      if (chart.total() == 0) {
        empty.add(Terminal.line(chart.title()));
      } else {
        text.append('\n').append(draw(chart, colours));
      }
    }
    return text.append(empty).toString();
  }

  private static String draw(Chart chart, Colours colours) {
    StringBuilder text = new StringBuilder(colours.bold(Terminal.line(chart.title())));
    if (!chart.description().isEmpty()) {
      text.append("  ").append(colours.faint(Terminal.line(chart.description())));
    }
    text.append('\n');
    long most = chart.buckets().stream().mapToLong(Chart.Bucket::count).max().orElseThrow();
    int width =
        chart.buckets().stream()
            .mapToInt(bucket -> lines(bucket).get(0).length())
            .max()
            .orElseThrow();
    String row = "  %-" + Math.max(1, width) + "s  %" + Long.toString(most).length() + "d";
    double total = (double) chart.total();
    for (Chart.Bucket bucket : chart.buckets()) {
      List<String> lines = lines(bucket);
      double count = (double) bucket.count();
      text.append(String.format(Locale.ROOT, row, lines.get(0), bucket.count()));
      if (count > 0) {
        text.append(String.format(Locale.ROOT, "  %3.0f%%  ", 100 * count / total));
        text.append(
            colours.green("#".repeat((int) Math.ceil(LONGEST_BAR * count / (double) most))));
      }
      text.append('\n');
      lines.stream()
          .skip(1)
          .forEach(frame -> text.append("    ").append(colours.faint(frame)).append('\n'));
    }
    return text.toString();
  }

  private static List<String> lines(Chart.Bucket bucket) {
    return Stream.of(bucket.name().split("\n", -1)).map(Terminal::line).toList();
  }
}
