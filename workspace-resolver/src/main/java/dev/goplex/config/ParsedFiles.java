package dev.goplex.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.state.StateFolder;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * Reads settings files, and parses one only when its content has changed. A broken file keeps its
 * last good entries.
 */
final class ParsedFiles {
  private static final int MAX_FILES = 1000;

  private static final int MAX_SETTINGS = 1000;

  /**
   * What a file says.
   *
   * @param needingTrust the entries that are not harmless. They include entries that this gopls
   *     rejects, because trust must not depend on which gopls is asked.
   */
  record Parsed(
      long content, List<Entry> entries, List<Entry> needingTrust, List<String> problems) {}

  private final StateFolder state;
  private final Map<Path, Parsed> known = new HashMap<>();

  ParsedFiles(StateFolder state) {
    this.state = state;
  }

  /** {@code folder} is what {@code ${workspaceFolder}} stands for. The file exists. */
  synchronized Parsed read(Path file, Path folder, SettingsFormat format, Validation validation) {
    byte[] bytes;
    try (InputStream in = new FileInputStream(file.toFile())) {
      bytes = in.readNBytes(ConfigFlattener.MAX_BYTES + 1);
    } catch (IOException e) {
      return checked(
          0,
          lastGood(file),
          validation,
          List.of(file + ": cannot be read (" + e.getMessage() + ")"));
    }
    CRC32C sum = new CRC32C();
    sum.update(bytes);
    long content = (long) Arrays.hashCode(bytes) << 32 | sum.getValue();
    Parsed parsed = known.get(file);
    if (parsed == null || parsed.content != content) {
      try {
        List<Entry> entries = format.goParts(ConfigFlattener.of(file, bytes), folder);
        if (entries.size() > MAX_SETTINGS) {
          throw new BrokenFile(
              file, 0, "it has more Go settings than the limit of " + MAX_SETTINGS);
        }
        remember(file, entries);
        parsed = checked(content, entries, validation, List.of());
      } catch (BrokenFile broken) {
        List<Entry> last = lastGood(file);
        parsed =
            checked(
                content,
                last,
                validation,
                List.of(
                    broken.getMessage() + (last.isEmpty() ? "" : "; its last good settings stay")));
      }
      if (known.size() >= MAX_FILES) {
        known.clear();
      }
      known.put(file, parsed);
    }
    return parsed;
  }

  /** A file that was deleted has no last good entries. */
  synchronized void forget(Path file) {
    if (known.remove(file) != null) {
      remember(file, List.of());
    }
  }

  private static Parsed checked(
      long content, List<Entry> entries, Validation validation, List<String> faults) {
    List<String> problems = new ArrayList<>(faults);
    List<Entry> wellFormed =
        entries.stream().flatMap(entry -> validation.check(entry, problems).stream()).toList();
    return new Parsed(
        content,
        wellFormed.stream().filter(entry -> validation.suitsGopls(entry, problems)).toList(),
        wellFormed.stream()
            .filter(entry -> !SettingsAllowedWithoutTrust.partOf(entry).equals(Optional.of(entry)))
            .toList(),
        List.copyOf(problems));
  }

  /** Stores a file's last good entries on disk, so that they outlast the daemon. */
  private void remember(Path file, List<Entry> entries) {
    Path copy = state.derived("good", file.toString());
    if (entries.isEmpty()) {
      copy.toFile().delete();
      return;
    }
    ObjectNode stored = StoredJson.create();
    for (Entry entry : entries) {
      ObjectNode one =
          stored
              .withArray("entries")
              .addObject()
              .put("line", entry.line())
              .set("value", entry.value());
      entry.path().forEach(one.withArray("path")::add);
    }
    StoredJson.keep(copy, stored);
  }

  private List<Entry> lastGood(Path file) {
    return StoredJson.read(state.derived("good", file.toString()))
        .path("entries")
        .valueStream()
        .map(
            one ->
                new Entry(
                    one.path("path").valueStream().map(JsonNode::asText).toList(),
                    one.path("value"),
                    file.toString(),
                    one.path("line").asInt()))
        .toList();
  }
}
