package dev.goplex.settings;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Where settings files can lie. */
public final class SettingsPaths {
  /** goplex's own files in a project. Later files override earlier ones. */
  public static final List<String> PROJECT_FILES = List.of(".goplex.toml", ".goplex.local.toml");

  /** Marks the last folder of the walk up. */
  public static final String ROOT_MARKER = ".nvimroot";

  private SettingsPaths() {}

  /**
   * The folder of the user's settings. It depends only on HOME, the one variable that all clients
   * pass on.
   */
  public static Path userFolder(Path home) {
    return home.resolve(".config/goplex");
  }

  public static Path userFile(Path home) {
    return userFolder(home).resolve("config.toml");
  }

  /**
   * A real folder and those above it, up to the real home folder or the first with a root marker.
   */
  public static List<Path> walkUp(Path start, Path home) {
    List<Path> folders = new ArrayList<>();
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      folders.add(folder);
      if (folder.equals(home) || new File(folder.toFile(), ROOT_MARKER).exists()) {
        break;
      }
    }
    return folders;
  }
}
