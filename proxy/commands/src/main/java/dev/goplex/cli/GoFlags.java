package dev.goplex.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parses flags as Go's flag package does. The bridges use this, because picocli would cost each of
 * them 4 MB.
 */
final class GoFlags {
  private final Map<String, List<String>> values = new HashMap<>();
  private final List<String> rest = new ArrayList<>();

  /** A command line that makes no sense. */
  static final class UsageError extends Exception {
    UsageError(String message) {
      super(message);
    }
  }

  /**
   * Reads flags up to the first word that is neither a flag nor {@code ownCommand}.
   *
   * @param switches the flags that take no value, unless it follows an equals sign
   * @param valued the flags that take one
   */
  GoFlags(List<String> arguments, String ownCommand, List<String> switches, List<String> valued)
      throws UsageError {
    int at = 0;
    while (at < arguments.size()) {
      String word = arguments.get(at++);
      if (word.equals(ownCommand)) {
        continue;
      }
      if (!word.startsWith("-") || word.equals("-") || word.equals("--")) {
        rest.addAll(arguments.subList(word.equals("--") ? at : at - 1, arguments.size()));
        return;
      }
      int equals = word.indexOf('=');
      String name =
          word.substring(word.startsWith("--") ? 2 : 1, equals < 0 ? word.length() : equals);
      boolean isSwitch = switches.contains(name) || name.equals("h") || name.equals("help");
      if (!isSwitch && !valued.contains(name)) {
        throw new UsageError("flag provided but not defined: -" + name);
      }
      if (!isSwitch && equals < 0 && at == arguments.size()) {
        throw new UsageError("flag needs an argument: -" + name);
      }
      values.putIfAbsent(name, new ArrayList<>());
      all(name)
          .add(equals >= 0 ? word.substring(equals + 1) : isSwitch ? "true" : arguments.get(at++));
    }
  }

  /** The words after the flags. */
  List<String> rest() {
    return rest;
  }

  /** Every value of a flag that may be repeated. */
  List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /** The named flags that were given, as {@code -name=value} arguments for another Go program. */
  List<String> asArguments(List<String> names) {
    List<String> words = new ArrayList<>();
    for (String name : names) {
      for (String value : all(name)) {
        words.add("-" + name + "=" + value);
      }
    }
    return words;
  }

  /** The last value of a flag; null if it has none, or an empty one. */
  @Nullable String text(String name) {
    List<String> given = all(name);
    return given.isEmpty() || given.get(given.size() - 1).isEmpty()
        ? null
        : given.get(given.size() - 1);
  }

  boolean isOn(String name) throws UsageError {
    String value = text(name);
    if (value == null || List.of("0", "f", "F", "false", "FALSE", "False").contains(value)) {
      return false;
    }
    if (List.of("1", "t", "T", "true", "TRUE", "True").contains(value)) {
      return true;
    }
    throw new UsageError(
        "invalid value \"" + value + "\" for flag -" + name + ": it must be true or false");
  }

  boolean wantsHelp() throws UsageError {
    return isOn("h") || isOn("help");
  }

  /** The value of {@code -port}; 0 if there is none. */
  int port() throws UsageError {
    String value = text("port");
    try {
      int port = value == null ? 0 : Integer.decode(value);
      if (port >= 0 && port <= 65535) {
        return port;
      }
    } catch (NumberFormatException notANumber) {
      // Reported below.
    }
    throw new UsageError(
        "invalid value \"" + value + "\" for flag -port: it must be a number up to 65535");
  }
}
