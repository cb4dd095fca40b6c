package dev.goplex.config;

import dev.goplex.settings.Option;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The entries of one folder's settings files, grouped by layer, before the layers are merged. */
final class SettingsLayers {
  final List<Entry> user = new ArrayList<>();

  /**
   * The gopls settings in editors' project files that are personal preferences. A client's own
   * settings override them.
   */
  final List<Entry> editorPreferences = new ArrayList<>();

  /**
   * The remaining entries of editors' project files, followed by those of goplex's own project
   * files.
   */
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
