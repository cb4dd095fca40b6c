package dev.goplex.doctor;

import static java.util.stream.Collectors.joining;

import dev.goplex.config.Entry;
import dev.goplex.config.GoplsApi;
import dev.goplex.config.Risky;
import dev.goplex.config.Settings;
import dev.goplex.config.SettingsReader;
import dev.goplex.settings.Option;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether the settings can be read, and all of them apply. */
record SettingsCheck(Map<String, String> environment) {
  private static final String CHECK = "settings";

  /** The failure of a bad {@code GOPLEX_*} variable, with which nothing starts. */
  Optional<Finding> badVariable() {
    try {
      Option.checkAll(environment);
      return Optional.empty();
    } catch (IllegalArgumentException badValue) {
      return Optional.of(
          Finding.explained(CHECK, badValue.getMessage(), "correct or unset the variable"));
    }
  }

  /** Without a gopls, gopls's own settings go unchecked. */
  Settings read(Path folder, @Nullable Path gopls) {
    return new SettingsReader(environment, new GoplsApi(gopls, StateFolder.of(environment)))
        .read(folder, BuildEnvironment.of(environment), environment);
  }

  List<Finding> inFiles(Path folder, @Nullable Path gopls) {
    Settings settings = read(folder, gopls);
    List<Finding> findings = new ArrayList<>();
    for (String problem : settings.problems()) {
      findings.add(
          Finding.fail(
              CHECK, problem, "correct that; \"goplex config\" shows what applies meanwhile"));
    }
    for (Risky risky : settings.heldBack()) {
      String names = risky.entries().stream().map(Entry::name).distinct().collect(joining(", "));
      findings.add(
          Finding.warn(
              CHECK,
              risky.file() + ": " + names + " held back, since it could run code",
              (risky.denied() ? "take the deny pattern out of your config.toml, then " : "")
                  + "run \"goplex trust\""));
    }
    String files = settings.files().stream().map(Path::toString).collect(joining("\n"));
    return findings.isEmpty()
        ? List.of(Finding.ok(CHECK, files.isEmpty() ? "the defaults" : files))
        : findings;
  }
}
