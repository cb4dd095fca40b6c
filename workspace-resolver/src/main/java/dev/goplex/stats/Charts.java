package dev.goplex.stats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.config.TextFiles;
import dev.goplex.settings.SettingsPaths;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;

/**
 * goplex's charts and then the user's, with the counts of all daemons.
 *
 * @param from the first day, in UTC, whose counts are included
 * @param counters every count, whether or not a chart shows it
 * @param problems a line for each record or file that was left out
 */
public record Charts(
    LocalDate from, List<Chart> charts, SortedMap<String, Long> counters, List<String> problems) {
  static final int MAX_FILE_BYTES = 256 << 10;

  /** Reads the counts of every day that reaches into the last {@code since}. Blocks. */
  public static Charts draw(StateFolder state, Path home, Duration since) {
    return draw(state, home, since, Instant.now());
  }

  static Charts draw(StateFolder state, Path home, Duration since, Instant now) {
    LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
    LocalDate oldest = today.with(DayOfWeek.MONDAY).minusWeeks(WeeklyFiles.KEPT_WEEKS);
    LocalDate from =
        Collections.max(List.of(oldest, LocalDate.ofInstant(now.minus(since), ZoneOffset.UTC)));
    List<String> problems = new ArrayList<>();
    List<ChartRecord> records =
        new ArrayList<>(ChartConfig.parse("goplex's charts", builtInConfig(), problems::add));
    Path file = SettingsPaths.userFolder(home).resolve("charts.txt");
    records.addAll(ChartConfig.parse(file.toString(), userConfig(file, problems), problems::add));
    SortedMap<String, Long> counts = new WeeklyFiles(state).read(from, problems::add);
    List<Chart> charts =
        records.stream()
            .filter(asked -> asked.appliesTo(Installation.VERSION))
            .map(asked -> asked.draw(counts))
            .toList();
    return new Charts(from, charts, counts, List.copyOf(problems));
  }

  /** What {@code goplex stats --json} prints. */
  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("from", from.toString());
    ArrayNode drawn = json.putArray("charts");
    for (Chart chart : charts) {
      ObjectNode entry =
          drawn.addObject().put("title", chart.title()).put("description", chart.description());
      entry.put("type", chart.type()).put("counter", chart.counter()).put("total", chart.total());
      chart.issues().forEach(entry.putArray("issues")::add);
      ArrayNode buckets = entry.putArray("buckets");
      chart
          .buckets()
          .forEach(
              bucket ->
                  buckets.addObject().put("name", bucket.name()).put("count", bucket.count()));
    }
    counters.forEach(json.putObject("counters")::put);
    problems.forEach(json.putArray("problems")::add);
    return json;
  }

  private static String builtInConfig() {
    // The resource is read through the class, because a class on the boot class path has no class
    // loader.
    try (InputStream in = requireNonNull(Charts.class.getResourceAsStream("charts.txt"))) {
      return TextFiles.decode(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String userConfig(Path file, List<String> problems) {
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
        if (bytes.length <= MAX_FILE_BYTES) {
          return TextFiles.decode(bytes);
        }
        problems.add(
            file
                + ": skipped, since it is larger than "
                + (MAX_FILE_BYTES >> 10)
                + " KiB; shorten it");
      } catch (IOException unreadable) {
        problems.add(file + ": skipped, since it cannot be read; check its permissions");
      }
    } else if (Files.exists(file)) {
      problems.add(file + ": skipped, since it is not a regular file");
    }
    return "";
  }
}
