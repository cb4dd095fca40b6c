package dev.goplex.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;

/**
 * The entries of one project file that could run code.
 *
 * @param denied whether a {@code deny} pattern forbids trusting them
 */
public record Risky(Path file, List<Entry> entries, boolean denied) {
  /** Each as {@code name = value}. */
  public List<String> lines() {
    return entries.stream().map(Entry::assignment).toList();
  }

  /** A checksum of these entries. Other changes to the file do not affect it. */
  String checksum() {
    try {
      byte[] all = // Sorted by name alone: of two values for one setting, the later counts.
          entries.stream()
              .sorted(Comparator.comparing(Entry::name))
              .map(Entry::assignment)
              .collect(joining("\n"))
              .getBytes(UTF_8);
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(all));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /**
   * The message that says these entries are held back. It leaves out their values, because it goes
   * to the log.
   */
  String notice() {
    String names = entries.stream().map(Entry::name).distinct().collect(joining(", "));
    return "%s: %.500s held back, since it could run code; %s"
        .formatted(
            entries.get(0).origin(),
            names,
            denied
                ? "a deny pattern in your config.toml forbids it"
                : "\"goplex trust\" shows and allows it");
  }
}
