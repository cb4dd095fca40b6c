package dev.goplex.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How long each thread of some processes has run, in nanoseconds. The usual count for a process
 * goes in steps of 10 ms, which is all that an idle one may use in ten seconds.
 */
record CpuClock(long readAt, Map<Path, Long> threads) {
  static CpuClock of(Set<Long> pids) {
    Map<Path, Long> threads = new HashMap<>();
    for (long pid : pids) {
      try (Stream<Path> tasks = Files.list(Path.of("/proc/" + pid + "/task"))) {
        for (Path task : tasks.toList()) {
          runTime(task).ifPresent(time -> threads.put(task, time));
        }
      } catch (IOException e) {
        throw new UncheckedIOException("cannot read the CPU time of process " + pid, e);
      }
    }
    if (threads.values().stream().allMatch(time -> time == 0)) {
      throw new UnsupportedOperationException(
          "this kernel keeps no /proc/PID/task/TID/schedstat; leave the figure out with --only");
    }
    return new CpuClock(System.nanoTime(), threads);
  }

  /** A later reading. A thread that ends takes its count with it, so its last one is kept. */
  CpuClock then(CpuClock later) {
    Map<Path, Long> all = new HashMap<>(threads);
    all.putAll(later.threads);
    return new CpuClock(later.readAt, all);
  }

  /** The part of one core that was used. */
  double shareSince(CpuClock before) {
    return (double) (total() - before.total()) / (readAt - before.readAt);
  }

  private long total() {
    return threads.values().stream().mapToLong(Long::longValue).sum();
  }

  private static OptionalLong runTime(Path task) {
    try {
      String line = Files.readString(task.resolve("schedstat"));
      return OptionalLong.of(Long.parseLong(line.substring(0, line.indexOf(' '))));
    } catch (IOException ended) {
      return OptionalLong.empty();
    }
  }
}
