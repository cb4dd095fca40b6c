package dev.goplex.bench;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.goplex.harness.Patience;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The proportional set size (PSS) of each process of a sandbox, by pid, in MB of 2^20 bytes. */
record Footprint(Map<Long, Double> megabytes) {
  private static final Duration WINDOW = Duration.ofSeconds(2);

  /** Idle JVMs still wake now and then, and the kernel counts CPU time in steps of 10 ms. */
  private static final Duration IDLE_CPU = Duration.ofMillis(40);

  static boolean isMeasurable() {
    return Files.exists(Path.of("/proc/self/smaps_rollup"));
  }

  /**
   * Waits until no process starts or ends, their CPU time stands still, and their memory has
   * stopped falling.
   */
  static Footprint onceQuiet(Sandbox sandbox) {
    AtomicReference<Activity> last = new AtomicReference<>(Activity.of(sandbox));
    Patience.await("all processes to be quiet")
        .pollDelay(WINDOW)
        .pollInterval(WINDOW)
        .until(
            () -> {
              Activity now = Activity.of(sandbox);
              return now.isQuietSince(last.getAndSet(now));
            });
    return new Footprint(last.get().pids().stream().collect(toMap(pid -> pid, Footprint::pss)));
  }

  /** The mean of a reading each second. One reading is luck: it depends on the last collection. */
  static double meanOver(Sandbox sandbox, int seconds) {
    return IntStream.range(0, seconds)
        .mapToDouble(
            second -> {
              Stopwatch.pause(1000);
              return now(sandbox);
            })
        .average()
        .orElseThrow();
  }

  /** The memory of all processes. A go command may end while it is read, and counts for nothing. */
  static double now(Sandbox sandbox) {
    double total = 0;
    for (long pid : Activity.of(sandbox).pids()) {
      try {
        total += pss(pid);
      } catch (UncheckedIOException | NoSuchElementException ended) {
        // It holds no memory any more.
      }
    }
    return total;
  }

  /** The CPU time of all processes, and of the children that they have waited for, in ms. */
  static double cpu(Sandbox sandbox) {
    double total = 0;
    for (long pid : Activity.of(sandbox).pids()) {
      try {
        String stat = Files.readString(Path.of("/proc/" + pid + "/stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        total += 10 * IntStream.rangeClosed(11, 14).mapToLong(i -> Long.parseLong(fields[i])).sum();
      } catch (IOException ended) {
        // Its parent has its time by now.
      }
    }
    return total;
  }

  double total() {
    return megabytes.values().stream().mapToDouble(Double::doubleValue).sum();
  }

  double of(long pid) {
    if (!megabytes.containsKey(pid)) {
      throw new AssertionError("process " + pid + " is not among those counted: " + megabytes);
    }
    return megabytes.get(pid);
  }

  static double pss(long pid) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/" + pid + "/smaps_rollup"))) {
      String line = lines.filter(each -> each.startsWith("Pss:")).findFirst().orElseThrow();
      return Long.parseLong(line.replaceAll("\\D", "")) / 1024.0;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the memory of process " + pid, e);
    }
  }

  private record Activity(Set<Long> pids, Duration cpu, long pages) {
    static Activity of(Sandbox sandbox) {
      List<ProcessHandle> all =
          sandbox.processes().stream()
              .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
              .distinct()
              .filter(process -> Processes.isRunning(process.pid()))
              .toList();
      return new Activity(
          all.stream().map(ProcessHandle::pid).collect(toSet()),
          all.stream()
              .flatMap(process -> process.info().totalCpuDuration().stream())
              .reduce(Duration.ZERO, Duration::plus),
          all.stream().mapToLong(Activity::residentPages).sum());
    }

    private static long residentPages(ProcessHandle process) {
      try {
        return Long.parseLong(
            Files.readString(Path.of("/proc/" + process.pid() + "/statm")).split(" ", -1)[1]);
      } catch (IOException ended) {
        return 0;
      }
    }

    boolean isQuietSince(Activity before) {
      return pids.equals(before.pids)
          && cpu.minus(before.cpu).compareTo(IDLE_CPU) <= 0
          && pages * 100 >= before.pages * 99;
    }
  }
}
