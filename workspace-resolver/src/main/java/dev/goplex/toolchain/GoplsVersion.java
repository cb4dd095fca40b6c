package dev.goplex.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells whether a gopls is too old to serve, or newer than any that was tried. */
public final class GoplsVersion {
  /** The first release with all eight tools. */
  private static final int OLDEST_MINOR = 21;

  /** The newest release that the tests run on. */
  public static final int NEWEST_TRIED_MINOR = 24;

  private static final Pattern RELEASE = Pattern.compile("\\bv0\\.(\\d{1,4})\\.\\d+");

  private GoplsVersion() {}

  /** The 23 of a text that names the release v0.23.1; -1 for any other text. */
  public static int minorOf(String version) {
    Matcher release = RELEASE.matcher(version);
    return release.find() && !release.group().equals("v0.0.0")
        ? Integer.parseInt(release.group(1))
        : -1;
  }

  /** The remedy if {@code version} names a release that is too old; null for any other text. */
  public static @Nullable String objection(Path gopls, String version) {
    Matcher release = RELEASE.matcher(version);
    if (!release.find() || minorOf(version) < 0 || minorOf(version) >= OLDEST_MINOR) {
      return null;
    }
    return "%s is gopls %s, which is too old: goplex needs v0.%d.0 or later; update it with \"%s\""
        .formatted(gopls, release.group(), OLDEST_MINOR, GoplsFinder.INSTALL_COMMAND);
  }

  /** Asks a gopls that would not start whether its age is the cause. Blocks. */
  public static @Nullable String objection(Path gopls) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(gopls.toString(), "version").redirectErrorStream(true).start();
      try (InputStream out = process.getInputStream()) {
        process.waitFor(3, TimeUnit.SECONDS);
        return objection(gopls, new String(out.readNBytes(out.available()), UTF_8));
      } finally {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    } catch (IOException cannotRun) {
      return null;
    }
  }
}
