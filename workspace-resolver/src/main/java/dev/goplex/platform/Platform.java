package dev.goplex.platform;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The kind of system that goplex runs on. Code that uses a Linux-only feature checks this first.
 */
public enum Platform {
  LINUX,
  MAC,
  WINDOWS,
  /** Any other Unix, or Linux with the Linux-only features turned off. */
  GENERIC;

  /** Tests set this variable to {@code generic}, to run on Linux what other systems run. */
  public static final String SWITCH = "GOPLEX_PLATFORM";

  private static final Platform CURRENT = of(System.getProperty("os.name"), System.getenv(SWITCH));

  public static Platform current() {
    return CURRENT;
  }

  static Platform of(String osName, @Nullable String switched) {
    if (osName.equals("Linux")) {
      return "generic".equals(switched) ? GENERIC : LINUX;
    }
    return osName.startsWith("Windows") ? WINDOWS : osName.startsWith("Mac") ? MAC : GENERIC;
  }

  /**
   * A file below Linux's {@code /proc}; null if it does not exist. It is always null on other
   * systems, whose {@code /proc} has other formats.
   */
  public @Nullable Path proc(String name) {
    File file = new File("/proc", name);
    return this == LINUX && file.exists() ? file.toPath() : null;
  }

  /**
   * Whether file events come at once and in one order. Elsewhere the JDK polls, or keeps a queue
   * for each folder.
   */
  public boolean ordersFileEvents() {
    return this == LINUX;
  }

  /** The home folder that an environment names; empty if it names none. */
  public String home(Map<String, String> environment) {
    String home = environment.getOrDefault("HOME", "");
    return home.isEmpty() && this == WINDOWS ? environment.getOrDefault("USERPROFILE", "") : home;
  }
}
