package dev.goplex.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.config.Entry;
import dev.goplex.config.Settings;
import dev.goplex.counters.Counters;
import dev.goplex.loop.Log;
import dev.goplex.rpc.Json;
import dev.goplex.state.StateFolder;
import dev.goplex.stats.Charts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers all that the page shows, as JSON. It blocks, and makes one sample at a time. */
final class Sampler {
  private static final int MAX_SETTINGS = 500;
  private static final int MAX_VALUE_CHARS = 500;
  private static final Duration CHARTED = Duration.ofDays(7);

  /** The files behind the charts change only every few seconds. */
  private static final Duration REDRAW = Duration.ofSeconds(5);

  private final Log log;
  private final Supplier<Settings> reader;
  private final StateFolder state;
  private @Nullable ObjectNode charts;
  private long drawnAt;

  Sampler(Log log, Supplier<Settings> reader, StateFolder state) {
    this.log = log;
    this.reader = reader;
    this.state = state;
  }

  byte[] take(JsonNode status) {
    Settings settings = reader.get();
    SortedMap<String, Long> counts = log.counters.snapshot();
    return Json.bytes(
        Json.object(
            "status", status,
            "latencies", latencies(counts),
            "buckets", Counters.LATENCIES,
            "hits", counts.getOrDefault("cache:hit", 0L),
            "misses", counts.getOrDefault("cache:miss", 0L),
            "requests", log.requests.newestFirst().stream().map(Sampler::request).toList(),
            "events", log.events.newestFirst(),
            "settings",
                settings.listing(null).stream().limit(MAX_SETTINGS).map(Sampler::setting).toList(),
            "notices", settings.notices(),
            "stats", charts()));
  }

  private ObjectNode charts() {
    if (charts == null || System.nanoTime() - drawnAt > REDRAW.toNanos()) {
      Path home = StateFolder.home(System.getenv());
      charts = Charts.draw(state, home, CHARTED).toJson().retain("charts", "problems");
      drawnAt = System.nanoTime();
    }
    return charts;
  }

  /** For each tool or method, its count in each bucket. */
  private static List<ObjectNode> latencies(SortedMap<String, Long> counts) {
    String prefix = "latency/";
    return counts.keySet().stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(0, name.indexOf(':')))
        .distinct()
        .map(
            chart ->
                Json.object(
                    "name", chart.substring(prefix.length()),
                    "counts",
                        Counters.LATENCIES.stream()
                            .map(bucket -> counts.getOrDefault(chart + ":" + bucket, 0L))
                            .toList()))
        .toList();
  }

  private static ObjectNode request(Log.Served served) {
    return Json.object(
        "at", served.at().toEpochMilli(),
        "client", served.client(),
        "what", served.what(),
        "micros", served.time().toNanos() / 1000,
        "failed", served.failed());
  }

  private static ObjectNode setting(Entry entry) {
    String value = entry.value().isTextual() ? entry.value().asText() : entry.value().toString();
    return Json.object(
        "name", entry.name(),
        "value",
            value.length() > MAX_VALUE_CHARS ? value.substring(0, MAX_VALUE_CHARS) + "..." : value,
        "origin", entry.origin());
  }
}
