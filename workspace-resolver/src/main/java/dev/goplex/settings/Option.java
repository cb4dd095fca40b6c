package dev.goplex.settings;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Each of goplex's options, declared once. */
public enum Option {
  WATCHER("auto", "How file changes are found.", "auto", "events", "scan"),
  FOLLOW_DISK(
      "Claude Code",
      "The editors, by name and parted by commas, whose unchanged open documents follow the disk.");

  private final String defaultValue;
  private final String description;
  private final String choices;

  Option(String defaultValue, String description, String... choices) {
    this.defaultValue = defaultValue;
    this.description = description;
    this.choices = String.join(" ", choices);
  }

  /** The name in files: {@code hibernate-after}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The name in the environment: {@code GOPLEX_HIBERNATE_AFTER}. */
  public String variable() {
    return "GOPLEX_" + name();
  }

  public String description() {
    return description;
  }

  /**
   * The value that an environment gives this option.
   *
   * @throws IllegalArgumentException naming the variable and what it may hold
   */
  public String in(Map<String, String> environment) {
    String value = environment.getOrDefault(variable(), "");
    if (value.isEmpty()) {
      return defaultValue;
    }
    if (!choices.isEmpty() && !List.of(choices.split(" ", -1)).contains(value)) {
      throw new IllegalArgumentException(
          variable() + " is \"" + value + "\"; it must be one of: " + choices);
    }
    return value;
  }
}
