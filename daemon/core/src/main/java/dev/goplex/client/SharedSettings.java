package dev.goplex.client;

import dev.goplex.config.Settings;
import dev.goplex.config.SettingsReader;
import dev.goplex.loop.Log;
import dev.goplex.wire.Preface;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The daemon's reader of settings. It logs each problem in the settings only once. Any thread may
 * use it.
 */
public final class SharedSettings {
  private static final int MAX_FOLDERS = 1000;

  private final SettingsReader reader;
  private final Log log;
  private final Map<Path, List<String>> loggedNotices = new ConcurrentHashMap<>();

  public SharedSettings(SettingsReader reader, Log log) {
    this.reader = reader;
    this.log = log;
  }

  /** The settings in a real folder, as they are now. Blocks. */
  public Settings read(Path folder, Preface client) {
    Settings settings = reader.read(folder, client.build(), client.options());
    List<String> notices = settings.notices();
    if (loggedNotices.size() > MAX_FOLDERS) {
      loggedNotices.clear();
    }
    List<String> before = Objects.requireNonNullElse(loggedNotices.put(folder, notices), List.of());
    notices.stream()
        .filter(notice -> !before.contains(notice))
        .forEach(notice -> log.event("settings: " + notice));
    return settings;
  }
}
