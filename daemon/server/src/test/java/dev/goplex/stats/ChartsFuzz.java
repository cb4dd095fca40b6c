package dev.goplex.stats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Each chart record is either reported with its line, or can be drawn. */
public final class ChartsFuzz {
  private ChartsFuzz() {}

  public static void check(byte[] input) {
    List<ChartRecord> records =
        ChartConfig.parse(
            "charts",
            new String(input, UTF_8),
            problem -> assertThat(problem).matches("(?s)charts:\\d+: .+"));

    assertThat(records).hasSizeLessThanOrEqualTo(ChartConfig.MAX_RECORDS);
    for (ChartRecord chart : records) {
      assertThat(chart.appliesTo(chart.version())).isTrue();
      assertThat(chart.draw(new TreeMap<>(Map.of(chart.counter() + ":a\nframe", 1L)))).isNotNull();
    }
  }
}
