package dev.goplex.session;

import dev.goplex.platform.Platform;
import dev.goplex.workspace.GoEnv;
import java.io.File;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells whether the packages that a listing lacks may have become available without a change of any
 * watched file, so that the go command must be asked again.
 */
final class MissingModules {
  /** The errors that only an edit of {@code go.mod} or {@code go.sum} can mend. */
  private static final Pattern NEEDS_AN_EDIT =
      Pattern.compile("no required module provides|missing go\\.sum entry");

  private static final Pattern MODULE_VERSION = Pattern.compile("([\\w.~/-]+)@v\\d");

  /** After a download has failed, the network may have come back. */
  private static final Duration RETRY = Duration.ofSeconds(30);

  private MissingModules() {}

  /** Whether a listing that began at a time may have other errors now. Blocks. */
  static boolean mayHaveCome(Packages listing, Instant began, Map<String, String> variables) {
    List<Packages.Absent> downloadable =
        listing.missing().filter(one -> !NEEDS_AN_EDIT.matcher(one.error()).find()).toList();
    if (downloadable.isEmpty()) {
      return false;
    }
    if (Duration.between(began, Instant.now()).abs().compareTo(RETRY) > 0
        && !downloadable.stream().allMatch(one -> one.error().contains("GOPROXY=off"))) {
      return true;
    }
    // The file system's clock may lag by a tick.
    long since = began.toEpochMilli() - 20;
    File downloads = new File(moduleCache(variables), "cache/download");
    return downloadable.stream()
        .flatMap(MissingModules::modulesOf)
        .distinct()
        .anyMatch(module -> new File(downloads, escaped(module) + "/@v").lastModified() >= since);
  }

  /** The modules that could provide a package, and those that its error names. */
  private static Stream<String> modulesOf(Packages.Absent absent) {
    return Stream.concat(
        Stream.iterate(
            absent.path(),
            path -> !path.isEmpty(),
            path -> path.substring(0, Math.max(0, path.lastIndexOf('/')))),
        MODULE_VERSION.matcher(absent.error()).results().map(found -> found.group(1)));
  }

  private static File moduleCache(Map<String, String> variables) {
    String named = GoEnv.value(variables, "GOMODCACHE");
    String gopath = GoEnv.value(variables, "GOPATH").split(File.pathSeparator, -1)[0];
    return !named.isEmpty()
        ? new File(named)
        : new File(
            gopath.isEmpty() ? Platform.current().home(System.getenv()) + "/go" : gopath,
            "pkg/mod");
  }

  /** A module's path as the cache spells it. */
  private static String escaped(String module) {
    return Pattern.compile("[A-Z]")
        .matcher(module)
        .replaceAll(capital -> "!" + capital.group().toLowerCase(Locale.ROOT));
  }
}
