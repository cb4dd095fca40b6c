package dev.goplex.tools;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a command and all below it have done, as of one look. */
record ProcessActivity(Set<Long> processes, Duration cpu) {
  private static final Duration IDLE_CPU = Duration.ofMillis(200);

  /** Blocks. */
  static ProcessActivity of(ProcessHandle command) {
    List<ProcessHandle> all = Stream.concat(Stream.of(command), command.descendants()).toList();
    return new ProcessActivity(
        all.stream().map(ProcessHandle::pid).collect(toSet()),
        all.stream()
            .flatMap(process -> process.info().totalCpuDuration().stream())
            .reduce(Duration.ZERO, Duration::plus));
  }

  /**
   * Compilers that come and go take their CPU time with them, so equal sums alone prove nothing.
   */
  boolean isStalledSince(ProcessActivity earlier) {
    return processes.equals(earlier.processes) && cpu.minus(earlier.cpu).compareTo(IDLE_CPU) < 0;
  }
}
