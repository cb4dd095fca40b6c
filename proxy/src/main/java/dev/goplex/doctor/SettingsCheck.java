package dev.goplex.doctor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import dev.goplex.settings.Option;
import dev.goplex.workspace.Workspace;

/** Whether the settings can be read, and all of them apply. */
record SettingsCheck(Map<String, String> environment) {
  private static final String CHECK = "settings";

  List<Finding> run(@Nullable Workspace workspace) {
    try {
      Option.checkAll(environment);
    } catch (IllegalArgumentException badValue) {
      return List.of(Finding.explained(CHECK, badValue.getMessage(), "correct or unset the variable"));
    }
    return List.of(Finding.ok(CHECK, "no problems"));
  }
}
