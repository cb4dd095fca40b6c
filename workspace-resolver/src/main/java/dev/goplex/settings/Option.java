package dev.goplex.settings;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each of goplex's options, declared once. */
public enum Option {
  WATCHER("auto", "How file changes are found.", "auto", "events", "scan", "watchman"),
  FOLLOW_DISK(
      Kind.TEXT,
      "Claude Code",
      "The editors, by name and parted by commas, whose unchanged open documents follow the disk."),
  TEST_LINKS("on", "Lenses and actions that lead from a function to its tests.", "on", "off"),
  TEST_FIRST_FIX("on", "The fix that creates a function in the file under test.", "on", "off"),
  LITERAL_HOVER("on", "The named type in the hover of a function literal.", "on", "off"),
  KEYED_COMPLETION("on", "Only field names in a literal of another package's struct.", "on", "off"),
  NARROW_COMPLETION(
      "on", "No completion deletes more than the identifier at the cursor.", "on", "off"),
  AUTH(
      "auto",
      "Who gets in without a bridge: with auto the token's holder or, on Linux loopback, the same user.",
      "auto",
      "token"),
  EXPIRE_AFTER(
      Kind.DURATION, "2h", "How long an HTTP session lasts with no request and no open stream."),
  TOOLS(Kind.TEXT, "", "The tools to hide from agents, by name and parted by commas."),
  TOOLSET(
      "full",
      "Which tools agents are shown: all, or only goplex's own and two of gopls's.",
      "full",
      "lean"),
  SCOPE(
      "project", "Whether a daemon serves one project or all of the user's.", "project", "machine"),
  GOPLS_PATH(Kind.TEXT, "", "The gopls to run, in place of the first that is found."),
  MERGE(
      "project-first",
      "Whose settings win, or count at all: the project's or the user's.",
      "project-first",
      "user-first",
      "project-only",
      "user-only"),
  PROFILE(Kind.TEXT, "default", "The [profile.NAME] tables that apply."),
  COUNTERS(
      "on", "Whether the daemon counts its work, in files that stay on this machine.", "on", "off"),
  HIBERNATE_AFTER(Kind.DURATION, "30m", "How long gopls runs without a request."),
  EXIT_AFTER(Kind.DURATION, "8h", "How long the daemon runs without a client."),
  MAX_MEMORY(Kind.SIZE, "off", "The resident memory past which gopls is renewed."),
  HOOK_DEADLINE(Kind.DURATION, "20s", "How long goplex hook waits for the errors."),
  MAX_MODULES(Kind.COUNT, "40", "How many of a repository's modules one call may load."),
  MEMORY_BUDGET(
      Kind.SIZE,
      "auto",
      "The memory of gopls past which idle loads are dropped; auto goes by the machine's.");

  /** What a value may look like. */
  public enum Kind {
    CHOICE,
    TEXT,
    DURATION,
    SIZE,
    COUNT
  }

  /** Where an option may be set, besides the environment. */
  public enum Reach {
    ANY_FILE,
    /** In the user's file, or in a project's once that is trusted. */
    TRUSTED_FILE,
    USER_FILE,
    NO_FILE
  }

  private final Kind kind;
  private final String defaultValue;
  private final String description;
  private final String choices;

  Option(String defaultValue, String description, String... choices) {
    this.kind = Kind.CHOICE;
    this.defaultValue = defaultValue;
    this.description = description;
    this.choices = String.join(" ", choices);
  }

  Option(Kind kind, String defaultValue, String description) {
    this.kind = kind;
    this.defaultValue = defaultValue;
    this.description = description;
    this.choices = "";
  }

  /**
   * Checks every option that an environment sets.
   *
   * @throws IllegalArgumentException naming the variable and what it may hold
   */
  public static void checkAll(Map<String, String> environment) {
    for (Option option : values()) {
      option.in(environment);
    }
  }

  /** The name in files: {@code hibernate-after}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The name in the environment: {@code GOPLEX_HIBERNATE_AFTER}. */
  public String variable() {
    return "GOPLEX_" + name();
  }

  public Kind kind() {
    return kind;
  }

  public String defaultValue() {
    return defaultValue;
  }

  public List<String> choices() {
    return choices.isEmpty() ? List.of() : List.of(choices.split(" ", -1));
  }

  public Reach reach() {
    return switch (key()) {
      case "auth", "merge", "counters", "expire-after" -> Reach.USER_FILE;
      case "gopls-path", "scope" -> Reach.TRUSTED_FILE;
      case "profile", "hook-deadline" -> Reach.NO_FILE;
      default -> Reach.ANY_FILE;
    };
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
    String objection = objection(value);
    if (objection != null) {
      throw new IllegalArgumentException(variable() + " is \"" + value + "\"; " + objection);
    }
    return value;
  }

  /** What a value should have been; null if it will do. */
  public @Nullable String objection(String value) {
    if (kind == Kind.CHOICE && !choices().contains(value)) {
      return "it must be one of: " + choices;
    }
    if (kind == Kind.DURATION && Quantities.millis(value) <= 0) {
      return "it must be a time such as 30m, 2s or 1h30m, or never";
    }
    if (kind == Kind.SIZE && Quantities.bytes(value) <= 0 && !value.equals(defaultValue)) {
      return "it must be a size such as 800MB or 2GB, or off";
    }
    if (kind == Kind.COUNT && !value.matches("[1-9][0-9]{0,3}")) {
      return "it must be a whole number from 1 to 9999";
    }
    return null;
  }
}
