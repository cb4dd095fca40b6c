package dev.goplex.counters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.rpc.Json;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private final Counters counters = new Counters();

  @Test
  void latencyIsACumulativeHistogram() {
    counters.tool("go_search", Duration.ofMillis(20));
    counters.tool("go_search", Duration.ofSeconds(6));

    assertThat(Metrics.of(counters, Json.object()).lines())
        .contains(
            "goplex_events_total{chart=\"tool\",bucket=\"go_search\"} 2",
            "goplex_request_duration_seconds_bucket{request=\"go_search\",le=\"0.01\"} 0",
            "goplex_request_duration_seconds_bucket{request=\"go_search\",le=\"0.05\"} 1",
            "goplex_request_duration_seconds_bucket{request=\"go_search\",le=\"5.0\"} 1",
            "goplex_request_duration_seconds_bucket{request=\"go_search\",le=\"+Inf\"} 2",
            "goplex_request_duration_seconds_sum{request=\"go_search\"} 6.02",
            "goplex_request_duration_seconds_count{request=\"go_search\"} 2");
  }

  @Test
  void labelsStayText() {
    counters.add("odd:a\"} 1\nb\\:c");

    assertThat(Metrics.of(counters, Json.object()).lines())
        .contains("goplex_events_total{chart=\"odd\",bucket=\"a\\\"} 1\\nb\\\\:c\"} 1");
  }
}
