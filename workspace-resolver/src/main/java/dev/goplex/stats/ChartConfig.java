package dev.goplex.stats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads records in the format of Go's {@code chartconfig}. A bad record is reported and skipped,
 * and the others are still read.
 */
final class ChartConfig {
  static final int MAX_RECORDS = 200;
  static final int MAX_BUCKETS = 200;
  static final int MAX_VALUE_CHARS = 4000;
  private static final int MAX_DEPTH = 16;
  private static final List<String> KEYS =
      List.of(
          "counter",
          "title",
          "description",
          "type",
          "program",
          "issue",
          "version",
          "depth",
          "error");
  private static final Pattern COUNTER =
      Pattern.compile("([\\w/.-]+)(?: *: *(?:\\{([^{}]*)}|([^{}:,]+)))?");
  private static final Pattern BUCKET = Pattern.compile("[!-~]+");

  private record Field(int line, String value) {}

  private static final class BadRecord extends Exception {
    private static final long serialVersionUID = 1;

    BadRecord(int line, String problem) {
      super(line + ": " + problem);
    }
  }

  private final Map<String, Field> fields = new HashMap<>();
  private final List<String> issues = new ArrayList<>();
  private int firstLine;

  private ChartConfig() {}

  /** The good records. Each bad one is told to {@code problems} as {@code source:line: what}. */
  static List<ChartRecord> parse(String source, String text, Consumer<String> problems) {
    // Text that was pasted from a web page has no-break spaces.
    List<String> lines =
        text.replace('\u00a0', ' ').lines().map(line -> line.split("#", 2)[0].strip()).toList();
    List<ChartRecord> records = new ArrayList<>();
    int seen = 0;
    int start = 0;
    for (int end = 0; end <= lines.size(); end++) {
      if (end < lines.size() && !lines.get(end).equals("---")) {
        continue;
      }
      if (!lines.subList(start, end).stream().allMatch(String::isEmpty)) {
        if (++seen > MAX_RECORDS) {
          problems.accept(
              source
                  + ":"
                  + (start + 1)
                  + ": more than "
                  + MAX_RECORDS
                  + " records; the rest are left out");
          break;
        }
        try {
          records.add(new ChartConfig().read(lines, start, end));
        } catch (BadRecord bad) {
          problems.accept(source + ":" + bad.getMessage());
        }
      }
      start = end + 1;
    }
    return records;
  }

  private ChartRecord read(List<String> lines, int start, int end) throws BadRecord {
    int next = start;
    while (next < end) {
      String text = lines.get(next++);
      int line = next;
      if (text.isEmpty()) {
        continue;
      }
      firstLine = firstLine == 0 ? line : firstLine;
      int colon = text.indexOf(':');
      if (colon < 0) {
        throw new BadRecord(line, "expected \"key: value\" or \"---\", not " + quote(text));
      }
      String key = text.substring(0, colon).strip();
      String value = text.substring(colon + 1).strip();
      // A list of buckets may go on over several lines.
      while (key.equals("counter")
          && value.contains("{")
          && !value.contains("}")
          && value.length() <= MAX_VALUE_CHARS) {
        if (next == end) {
          throw new BadRecord(line, "the \"{\" is never closed; add \"}\"");
        }
        value = (value + " " + lines.get(next++)).strip();
      }
      put(key, new Field(line, value));
    }
    return checked();
  }

  private void put(String key, Field field) throws BadRecord {
    if (!KEYS.contains(key)) {
      throw new BadRecord(
          field.line, "unknown key " + quote(key) + "; the keys are " + String.join(", ", KEYS));
    }
    if (field.value.length() > MAX_VALUE_CHARS) {
      throw new BadRecord(
          field.line, key + " is longer than " + MAX_VALUE_CHARS + " characters; shorten it");
    }
    if (field.value.contains("\ufffd")) {
      throw new BadRecord(field.line, "this line is not UTF-8; save the file as UTF-8");
    }
    if (key.equals("issue")) {
      issues.add(field.value);
    } else if (fields.putIfAbsent(key, field) != null) {
      throw new BadRecord(field.line, key + " is given twice; part records with a line \"---\"");
    }
  }

  private ChartRecord checked() throws BadRecord {
    Field counter = required("counter");
    String title = required("title").value;
    String type = required("type").value;
    check("type", "partition|stack", "partition or stack");
    check("program", "(.*/)?goplex", "goplex, the only program that is counted here");
    check(
        "version", "v?\\d{1,6}\\.\\d{1,6}\\.\\d{1,6}([-+][\\w.+-]+)?", "a version such as v0.1.0");
    check("depth", "\\d|1[0-6]", "a whole number from 0 to " + MAX_DEPTH);
    check("error", "0|0?\\.\\d+|1(\\.0+)?", "a rate from 0 to 1, such as 0.01");
    Field depth = fields.get("depth");
    if (depth != null && !type.equals("stack")) {
      throw new BadRecord(depth.line, "only a chart of type stack has a depth; remove it");
    }
    Matcher parts = COUNTER.matcher(counter.value);
    if (!parts.matches()) {
      throw new BadRecord(
          counter.line,
          "counter is " + quote(counter.value) + "; it must be name, name:bucket or name:{a,b,c}");
    }
    String listed = parts.group(2) != null ? parts.group(2) : parts.group(3);
    return new ChartRecord(
        title,
        optional("description", ""),
        type,
        parts.group(1),
        listed == null ? List.of() : buckets(counter.line, listed),
        List.copyOf(issues),
        depth == null ? MAX_DEPTH : Integer.parseInt(depth.value),
        optional("version", "v0.0.0"));
  }

  private static List<String> buckets(int line, String listed) throws BadRecord {
    List<String> buckets = Stream.of(listed.split(",", -1)).map(String::strip).toList();
    if (buckets.size() > MAX_BUCKETS) {
      throw new BadRecord(line, "more than " + MAX_BUCKETS + " buckets; split the chart");
    }
    for (String bucket : buckets) {
      if (!BUCKET.matcher(bucket).matches()) {
        throw new BadRecord(
            line, quote(bucket) + " is no bucket; list names without spaces, parted by commas");
      }
    }
    return buckets.stream().distinct().toList();
  }

  private Field required(String key) throws BadRecord {
    Field field = fields.get(key);
    if (field == null || field.value.isEmpty()) {
      throw new BadRecord(
          field == null ? firstLine : field.line, "this record has no " + key + "; add one");
    }
    return field;
  }

  private String optional(String key, String otherwise) {
    Field field = fields.get(key);
    return field == null ? otherwise : field.value;
  }

  private void check(String key, String form, String expected) throws BadRecord {
    Field field = fields.get(key);
    if (field != null && !field.value.matches(form)) {
      throw new BadRecord(
          field.line, key + " is " + quote(field.value) + "; it must be " + expected);
    }
  }

  private static String quote(String text) {
    return "\"%.60s\"".formatted(text);
  }
}
