package dev.goplex.stats;

import java.util.List;

/**
 * A chart with its counts. Its texts may come from the user's file, so whoever shows them escapes
 * them.
 *
 * @param type {@code partition} or {@code stack}
 * @param counter the chart's part of its counters' names, as in {@code client}
 */
public record Chart(
    String title,
    String description,
    String type,
    String counter,
    List<String> issues,
    List<Bucket> buckets) {
  /** One bar. A stack's name has a line for the error's class and one for each frame. */
  public record Bucket(String name, long count) {}

  public long total() {
    return buckets.stream().mapToLong(Bucket::count).reduce(0, WeeklyFiles::sum);
  }
}
