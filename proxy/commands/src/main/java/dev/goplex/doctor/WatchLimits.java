package dev.goplex.doctor;

import dev.goplex.platform.Platform;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Linux's limits on watching files, and how much of them the user's programs hold. */
record WatchLimits(long maxWatches, long maxInstances, long watches, long instances) {
  static final String CHECK = "watch limits";

  private static final int MAX_FOLDERS = 1_000_000;

  static Finding check(Workspace workspace) {
    try {
      long maxWatches = limit("max_user_watches");
      long maxInstances = limit("max_user_instances");
      List<Long> held = UnsharedGopls.ownProcesses().flatMap(WatchLimits::watchesOf).toList();
      return new WatchLimits(
              maxWatches, maxInstances, held.stream().mapToLong(each -> each).sum(), held.size())
          .judge(folders(workspace));
    } catch (IOException | NumberFormatException noInotify) {
      return Finding.skip(CHECK, "this system shows no inotify limits");
    }
  }

  Finding judge(long folders) {
    String detail =
        "folders to watch: about %d; your programs hold %d of %d watches and %d of %d instances"
            .formatted(folders, watches, maxWatches, instances, maxInstances);
    String remedy =
        "goplex scans when it cannot watch, which is slower; run \"sudo sysctl fs.inotify.%s=%d\"";
    if (watches + folders > maxWatches) {
      return Finding.warn(
          CHECK, detail, remedy.formatted("max_user_watches", 2 * (watches + folders)));
    }
    return instances >= maxInstances
        ? Finding.warn(CHECK, detail, remedy.formatted("max_user_instances", 2 * instances + 1))
        : Finding.ok(CHECK, detail);
  }

  private static long limit(String name) throws IOException {
    Path file = Platform.current().proc("sys/fs/inotify/" + name);
    if (file == null) {
      throw new NoSuchFileException(name);
    }
    return Long.parseLong(String.join("", Files.readAllLines(file)));
  }

  /** The number of watches in each inotify instance of a process. */
  private static Stream<Long> watchesOf(ProcessHandle process) {
    Path proc = Platform.current().proc(Long.toString(process.pid()));
    if (proc == null) {
      return Stream.empty();
    }
    List<Long> counts = new ArrayList<>();
    for (String descriptor :
        Objects.requireNonNullElse(proc.resolve("fd").toFile().list(), new String[0])) {
      try {
        if (Files.readSymbolicLink(proc.resolve("fd/" + descriptor))
            .toString()
            .equals("anon_inode:inotify")) {
          counts.add(
              Files.readAllLines(proc.resolve("fdinfo/" + descriptor)).stream()
                  .filter(line -> line.startsWith("inotify"))
                  .count());
        }
      } catch (IOException closedMeanwhile) {
        // It holds nothing now.
      }
    }
    return counts.stream();
  }

  private static long folders(Workspace workspace) {
    Set<Path> seen = new HashSet<>(workspace.sourceRoots());
    Deque<Path> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty() && seen.size() < MAX_FOLDERS) {
      for (File entry :
          Objects.requireNonNullElse(waiting.pop().toFile().listFiles(), new File[0])) {
        Path path = entry.toPath();
        if (!WorkspaceFinder.isIgnoredFolder(entry.getName())
            && Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
            && !Files.exists(path.resolve("go.mod"))
            && seen.add(path)) {
          waiting.add(path);
        }
      }
    }
    return seen.size();
  }
}
