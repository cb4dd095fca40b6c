package dev.goplex.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * What one record of a chart file asks for.
 *
 * @param buckets in the record's order; none stands for all that were counted
 * @param depth how many frames tell stacks apart
 * @param version the first version of goplex that the chart applies to
 */
record ChartRecord(
    String title,
    String description,
    String type,
    String counter,
    List<String> buckets,
    List<String> issues,
    int depth,
    String version) {
  /** Compares major, minor and patch numbers. */
  boolean appliesTo(String running) {
    return Arrays.compare(numbers(version), numbers(running)) <= 0;
  }

  Chart draw(SortedMap<String, Long> counts) {
    Map<String, Long> bars = new LinkedHashMap<>();
    buckets.forEach(bucket -> bars.put(bucket, 0L));
    // The range holds the names that begin with the counter and a colon.
    counts
        .subMap(counter + ":", counter + ";")
        .forEach(
            (name, count) -> {
              List<String> lines = List.of(name.substring(counter.length() + 1).split("\n", -1));
              if (buckets.isEmpty() || buckets.contains(lines.get(0))) {
                bars.merge(
                    String.join("\n", lines.subList(0, Math.min(lines.size(), 1 + depth))),
                    count,
                    WeeklyFiles::sum);
              }
            });
    List<Chart.Bucket> drawn = new ArrayList<>();
    bars.forEach(
        (name, count) -> {
          if (count > 0 || type.equals("partition")) {
            drawn.add(new Chart.Bucket(name, count));
          }
        });
    if (buckets.isEmpty()) {
      drawn.sort(Comparator.comparingLong(Chart.Bucket::count).reversed());
    }
    return new Chart(title, description, type, counter, issues, List.copyOf(drawn));
  }

  private static int[] numbers(String version) {
    return Stream.of(version.replaceAll("^v|[-+].*", "").split("\\.", -1))
        .mapToInt(Integer::parseInt)
        .toArray();
  }
}
