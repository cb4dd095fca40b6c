package dev.goplex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.stats.Chart;
import dev.goplex.stats.Charts;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class TextChartsTest {
  private final Charts charts =
      new Charts(
          LocalDate.of(2026, 3, 2),
          List.of(
              chart(
                  "Cache\033[2J",
                  new Chart.Bucket("hit", 300),
                  new Chart.Bucket("miss", 1),
                  new Chart.Bucket("x", 0)),
              chart("Unused", new Chart.Bucket("a", 0)),
              chart("Errors", new Chart.Bucket("Bug\nA.f:1", 2))),
          new TreeMap<>(Map.of("cache:hit", 300L)),
          List.of());

  @Test
  void barsAreScaledAndTextStaysText() {
    assertThat(TextCharts.draw(charts, Colours.NONE))
        .isEqualTo(
            """
            Counted since 2026-03-02 (UTC), by all of your daemons.

            Cache\\u001b[2J
              hit   300  100%  ####################################
              miss    1    0%  #
              x       0

            Errors
              Bug  2  100%  ####################################
                A.f:1

            Nothing counted for: Unused
            """);
  }

  @Test
  void colourChangesNothingElse() {
    String painted = TextCharts.draw(charts, new Colours(true));

    assertThat(painted).contains("\033[32m#");
    assertThat(painted.replaceAll("\033\\[\\d+m", ""))
        .isEqualTo(TextCharts.draw(charts, Colours.NONE));
  }

  private static Chart chart(String title, Chart.Bucket... buckets) {
    return new Chart(title, "", "partition", "c", List.of(), List.of(buckets));
  }
}
