package dev.goplex.toolchain;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks for programs in lists of folders. */
public final class Executables {
  private static final String SUFFIX = File.separatorChar == '\\' ? ".exe" : "";

  private Executables() {}

  /** The absolute folders of a list such as PATH. Relative ones would run a project's files. */
  public static List<String> folders(@Nullable String list) {
    List<String> folders = new ArrayList<>();
    for (String folder : (list == null ? "" : list).split(File.pathSeparator, -1)) {
      if (new File(folder).isAbsolute()) {
        folders.add(folder);
      }
    }
    return folders;
  }

  /**
   * Whether a folder has a program of this name, or on Windows a script, as npm and goplex install.
   */
  public static boolean hasCommand(String folder, String name) {
    return in(folder, name) != null
        || (!SUFFIX.isEmpty() && new File(folder, name + ".cmd").isFile());
  }

  /** The first program of this name in the {@link #folders} of a list. */
  public static @Nullable Path find(@Nullable String list, String name) {
    for (String folder : folders(list)) {
      Path program = in(folder, name);
      if (program != null) {
        return program;
      }
    }
    return null;
  }

  /** The program of this name in a folder, if it is there and may be run. */
  public static @Nullable Path in(String folder, String name) {
    File file = new File(folder, name + SUFFIX);
    return file.isFile() && file.canExecute() ? file.toPath() : null;
  }
}
