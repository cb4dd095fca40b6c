package dev.goplex.config;

import dev.goplex.settings.Option;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What the files say for one folder, sorted by side, before they are laid over one another. */
final class SettingsLayers {
  final List<Entry> user = new ArrayList<>();

  /** From editors' files, what is a matter of taste. */
  final List<Entry> taste = new ArrayList<>();

  /** From editors' files the rest, and then goplex's own. */
  final List<Entry> project = new ArrayList<>();

  final List<String> problems = new ArrayList<>();
  final List<Risky> heldBack = new ArrayList<>();
  final List<Path> files = new ArrayList<>();

  /** The value of an option in the environment, else in the user's file. */
  String userOption(Option option, Map<String, String> options) {
    String fromFile =
        user.stream()
            .filter(entry -> entry.name().equals(option.key()))
            .map(entry -> entry.value().asText())
            .findFirst()
            .orElse("");
    return option.in(
        options.getOrDefault(option.variable(), "").isEmpty()
            ? Map.of(option.variable(), fromFile)
            : options);
  }
}
