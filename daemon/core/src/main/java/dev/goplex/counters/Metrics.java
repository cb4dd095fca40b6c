package dev.goplex.counters;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;
import java.util.StringJoiner;

/** One daemon's counts since it started, in Prometheus's text format. */
public final class Metrics {
  public static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private static final String EVENTS = "goplex_events_total";
  private static final String DURATION = "goplex_request_duration_seconds";

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  /** The gauges come from {@code status}, the daemon's status report. */
  public static String of(Counters counters, JsonNode status) {
    Metrics metrics = new Metrics();
    Map<String, Duration> spent = counters.timeSpent();
    Map<String, Long> counts = counters.snapshot();
    metrics.gauges(status);
    metrics.events(counts);
    metrics.family(DURATION, "histogram", "How long tool calls and editors' requests took.");
    spent.forEach((name, total) -> metrics.histogram(name, total, counts));
    return metrics.text.toString();
  }

  private void gauges(JsonNode status) {
    family("goplex_build_info", "gauge", "Always 1; the label holds goplex's version.");
    sample("goplex_build_info", 1, "version", status.path("version").asText());
    gauge(
        "goplex_uptime_seconds",
        "Time since the daemon started.",
        status.path("uptimeSeconds").asLong());
    gauge("goplex_clients", "Attached agents and editors.", status.path("clients").size());
    gauge("goplex_sessions", "Sessions of agents and editors.", status.path("sessions").size());
    gauge("goplex_gopls_processes", "Running gopls processes.", status.path("engines").size());
    long gopls = 0;
    for (JsonNode engine : status.path("engines")) {
      gopls += engine.path("memory").asLong();
    }
    String memory = "goplex_resident_memory_bytes";
    family(memory, "gauge", "Resident memory; 0 where the system does not tell.");
    sample(memory, status.path("memory").asLong(), "process", "daemon");
    sample(memory, gopls, "process", "gopls");
  }

  private void events(Map<String, Long> counts) {
    family(EVENTS, "counter", "The counters, by the two parts of their names.");
    counts.forEach(
        (name, count) -> {
          if (!name.startsWith("latency/")) {
            int colon = name.indexOf(':');
            sample(
                EVENTS,
                count,
                "chart",
                name.substring(0, colon),
                "bucket",
                name.substring(colon + 1));
          }
        });
  }

  private void histogram(String name, Duration total, Map<String, Long> counts) {
    long soFar = 0;
    for (int i = 0; i < Counters.LATENCIES.size(); i++) {
      soFar += counts.getOrDefault("latency/" + name + ":" + Counters.LATENCIES.get(i), 0L);
      String limit =
          i < Counters.LIMITS_MILLIS.size()
              ? String.valueOf(Counters.LIMITS_MILLIS.get(i) / 1e3)
              : "+Inf";
      sample(DURATION + "_bucket", soFar, "request", name, "le", limit);
    }
    sample(DURATION + "_sum", (double) total.toNanos() / 1e9, "request", name);
    sample(DURATION + "_count", soFar, "request", name);
  }

  private void gauge(String name, String help, long value) {
    family(name, "gauge", help);
    sample(name, value);
  }

  private void family(String name, String type, String help) {
    text.append("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n");
  }

  private void sample(String name, Number value, String... labelsAndValues) {
    StringJoiner labels = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < labelsAndValues.length; i += 2) {
      String escaped =
          labelsAndValues[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
      labels.add(labelsAndValues[i] + "=\"" + escaped + "\"");
    }
    text.append(name).append(labels).append(' ').append(value).append('\n');
  }
}
