package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.platform.Platform;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The go command's variables, from an environment and from the file that {@code go env -w} writes.
 * The environment may be a whole one, or only its build variables: where it names no home folder,
 * this process's counts.
 */
public final class GoEnv {
  /** The rest of a longer file is not read. */
  private static final int MAX_FILE_BYTES = 64 << 10;

  private GoEnv() {}

  /** The file that {@code go env -w} writes, which may not exist; null if there can be none. */
  public static @Nullable Path file(Map<String, String> variables) {
    String named = given(variables, "GOENV");
    File file = named.isEmpty() ? new File(configFolder(variables), "go/env") : new File(named);
    return file.isAbsolute() && isPath(file.getPath()) ? file.toPath() : null;
  }

  /** A variable's value in the environment, else in the file; empty if neither sets it. */
  public static String value(Map<String, String> variables, String name) {
    String value = given(variables, name);
    Path file = value.isEmpty() ? file(variables) : null;
    if (file != null) {
      for (String line : read(file.toFile()).split("\n", -1)) {
        if (line.startsWith(name) && line.startsWith("=", name.length())) {
          value = line.substring(name.length() + 1);
        }
      }
    }
    return value;
  }

  /**
   * The program that lists packages in the go command's place; null if there is none. gopls takes
   * it from the environment alone.
   */
  public static @Nullable String driver(Map<String, String> variables) {
    String driver = given(variables, "GOPACKAGESDRIVER");
    return driver.isEmpty() || driver.equals("off") ? null : driver;
  }

  /**
   * The real {@code src} folders of GOPATH, in which packages need no module. There are none unless
   * GO111MODULE is {@code off} or {@code auto}.
   */
  public static List<Path> gopathSources(Map<String, String> variables) {
    return RealPaths.ofAll(spelledGopathSources(variables));
  }

  /** {@link #gopathSources}, as GOPATH spells them. */
  public static List<Path> spelledGopathSources(Map<String, String> variables) {
    String mode = value(variables, "GO111MODULE");
    List<Path> sources = new ArrayList<>();
    if (mode.equals("off") || mode.equals("auto")) {
      String gopath = value(variables, "GOPATH");
      String list = gopath.isEmpty() ? new File(home(variables), "go").getPath() : gopath;
      for (String entry : list.split(File.pathSeparator, -1)) {
        if (new File(entry).isAbsolute() && isPath(entry)) {
          sources.add(Path.of(entry, "src").normalize());
        }
      }
    }
    return sources;
  }

  /** A real path as GOPATH spells it; the path itself if it lies in none of its folders. */
  public static Path spelledInGopath(Map<String, String> variables, Path real) {
    for (Path sources : spelledGopathSources(variables)) {
      Path realSources = RealPaths.of(sources);
      if (real.startsWith(realSources)) {
        return sources.resolve(realSources.relativize(real));
      }
    }
    return real;
  }

  /** Whether a real folder is the home folder or {@code /}, which hold more than a project. */
  public static boolean isTooWide(Map<String, String> variables, Path folder) {
    String home = home(variables);
    return folder.getParent() == null
        || (!home.isEmpty() && RealPaths.of(Path.of(home)).equals(folder));
  }

  private static String home(Map<String, String> variables) {
    String home = Platform.current().home(variables);
    return home.isEmpty() ? Platform.current().home(System.getenv()) : home;
  }

  private static File configFolder(Map<String, String> variables) {
    if (Platform.current() == Platform.WINDOWS) {
      String named = System.getenv("APPDATA");
      return named == null ? new File(home(variables), "AppData/Roaming") : new File(named);
    }
    if (Platform.current() == Platform.MAC) {
      return new File(home(variables), "Library/Application Support");
    }
    String named = given(variables, "XDG_CONFIG_HOME");
    return named.isEmpty() ? new File(home(variables), ".config") : new File(named);
  }

  /** A client that is told to pass "$NAME" may leave that as it is when NAME is not set. */
  private static String given(Map<String, String> variables, String name) {
    String value = variables.getOrDefault(name, "");
    return value.equals("$".concat(name)) ? "" : value;
  }

  private static boolean isPath(String text) {
    return text.indexOf(0) < 0;
  }

  private static String read(File file) {
    if (!file.isFile()) {
      return "";
    }
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(MAX_FILE_BYTES), UTF_8);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
