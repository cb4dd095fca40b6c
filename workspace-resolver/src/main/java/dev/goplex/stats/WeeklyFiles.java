package dev.goplex.stats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The counts of all of a user's daemons: a file for each week, which holds the counts of each day
 * in UTC. Writers take turns under a lock and publish by rename, so readers need no lock. The
 * format's version is also in a file's name, so that two releases never write the same file.
 */
public final class WeeklyFiles {
  static final int FORMAT = 1;
  static final int KEPT_WEEKS = 12;
  static final int MAX_NAMES_A_DAY = 1000;
  static final int MAX_FILE_BYTES = 16 << 20;

  /** Longer names are cut, which keeps a full week under {@link #MAX_FILE_BYTES}. */
  private static final int MAX_NAME_CHARS = 1500;

  /** The counter that takes the counts of new names once a day has reached its limit of names. */
  public static final String OVERFLOW = "counters:overflow";

  private static final String SET_ASIDE = ".damaged";
  private static final Pattern NAME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)\\.v(\\d{1,9})\\.json(\\.damaged)?");
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final Path folder;

  public WeeklyFiles(StateFolder state) {
    folder = state.root().resolve("counters");
  }

  /**
   * Adds counts to a day's, and removes the weeks that have expired. One thread of a process at a
   * time may call this.
   *
   * @return false, with nothing added, if another process is writing
   * @throws IOException also if the state folder is gone, which stays gone
   */
  public boolean add(LocalDate day, Map<String, Long> counts) throws IOException {
    if (!Files.isDirectory(requireNonNull(folder.getParent()))) {
      throw new NoSuchFileException(String.valueOf(folder.getParent()));
    }
    // Never a blocking lock: its holder may be a suspended process.
    try (FileChannel channel = PrivateFiles.open(folder.resolve("lock"), StandardOpenOption.WRITE);
        FileLock lock = channel.tryLock()) {
      if (lock == null) {
        return false;
      }
      expire(day);
      Path file = folder.resolve(monday(day) + ".v" + FORMAT + ".json");
      ObjectNode week = forWriting(file);
      ObjectNode today = week.withObjectProperty("days").withObjectProperty(day.toString());
      counts.forEach(
          (given, count) -> {
            String cut = given.substring(0, Math.min(given.length(), MAX_NAME_CHARS));
            String name = today.has(cut) || today.size() < MAX_NAMES_A_DAY ? cut : OVERFLOW;
            today.put(name, sum(today.path(name).asLong(), count));
          });
      PrivateFiles.publish(file, MAPPER.writeValueAsBytes(week));
      return true;
    }
  }

  /** The totals from a day on. Each file that cannot be used is told to {@code skipped}. */
  SortedMap<String, Long> read(LocalDate from, Consumer<String> skipped) {
    SortedMap<String, Long> totals = new TreeMap<>();
    for (String name : names()) {
      Matcher parts = NAME.matcher(name);
      if (!parts.matches() || parts.group(1).compareTo(monday(from).toString()) < 0) {
        continue;
      }
      Path file = folder.resolve(name);
      try {
        if (Integer.parseInt(parts.group(2)) > FORMAT) {
          skipped.accept(file + ": skipped, since a later goplex wrote it; upgrade to read it");
          continue;
        }
        JsonNode week = name.endsWith(SET_ASIDE) ? null : parse(file);
        if (week == null) {
          skipped.accept(file + ": skipped, since it is damaged; it can be deleted");
          continue;
        }
        for (Map.Entry<String, JsonNode> day : week.path("days").properties()) {
          if (day.getKey().compareTo(from.toString()) >= 0) {
            day.getValue()
                .properties()
                .forEach(
                    count ->
                        totals.merge(count.getKey(), count.getValue().asLong(), WeeklyFiles::sum));
          }
        }
      } catch (NoSuchFileException expiredMeanwhile) {
        // Its counts are no longer kept.
      } catch (IOException unreadable) {
        skipped.accept(file + ": skipped, since it cannot be read; check its permissions");
      }
    }
    return totals;
  }

  /** Adds counts, which stop at the largest number rather than turn negative. */
  static long sum(long one, long other) {
    return one > Long.MAX_VALUE - other ? Long.MAX_VALUE : one + other;
  }

  private static ObjectNode forWriting(Path file) throws IOException {
    if (Files.exists(file)) {
      ObjectNode week = parse(file);
      if (week != null) {
        return week;
      }
      Files.move(
          file,
          file.resolveSibling(file.getFileName() + SET_ASIDE),
          StandardCopyOption.ATOMIC_MOVE);
    }
    return MAPPER.createObjectNode().put("format", FORMAT);
  }

  /** Null if the file is damaged. */
  private static @Nullable ObjectNode parse(Path file) throws IOException {
    if (Files.size(file) > MAX_FILE_BYTES || !Files.isRegularFile(file)) {
      return null;
    }
    JsonNode week;
    try {
      week = MAPPER.readTree(Files.readAllBytes(file));
    } catch (JacksonException | CharConversionException notJson) {
      return null;
    }
    if (week.path("format").asInt() != FORMAT || !week.path("days").isObject()) {
      return null;
    }
    for (JsonNode day : week.path("days")) {
      if (!day.isObject()) {
        return null;
      }
      for (JsonNode count : day) {
        if (!count.isIntegralNumber() || !count.canConvertToLong() || count.asLong() < 0) {
          return null;
        }
      }
    }
    return (ObjectNode) week;
  }

  /**
   * Deletes the expired weeks, and any temporary files. The lock is held, so a temporary file can
   * only be from a writer that was killed.
   */
  private void expire(LocalDate today) {
    String oldest = monday(today).minusWeeks(KEPT_WEEKS).toString();
    for (String name : names()) {
      Matcher parts = NAME.matcher(name);
      if (parts.matches() ? parts.group(1).compareTo(oldest) < 0 : name.matches("\\.\\d+--?\\d+")) {
        // A file that cannot be deleted is tried again at the next write.
        folder.resolve(name).toFile().delete();
      }
    }
  }

  private List<String> names() {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : Stream.of(names).sorted().toList();
  }

  private static LocalDate monday(LocalDate day) {
    return day.with(DayOfWeek.MONDAY);
  }
}
