package dev.goplex.daemon;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** The memory that this process's machine or container has, and goplex's share of it. It blocks. */
final class MachineMemory {
  /** Below this, one workspace of middling size would be past the budget. */
  private static final long LEAST_BUDGET = 512L << 20;

  /** Assumed where the system does not tell. */
  private static final long ORDINARY_MACHINE = 16L << 30;

  private MachineMemory() {}

  /** The meaning of {@code memory-budget = auto}. */
  static long budget() {
    if (Platform.current() == Platform.LINUX) {
      return budget(Path.of("/"));
    }
    return Math.max(LEAST_BUDGET, askSysctl().orElse(ORDINARY_MACHINE) / 4);
  }

  /**
   * A quarter of the machine, whose user has other programs open too, or half of the container, if
   * that is less. {@code root} holds {@code proc} and {@code sys}.
   */
  static long budget(Path root) {
    long machine =
        lines(root.resolve("proc/meminfo"))
            .filter(line -> line.startsWith("MemTotal:"))
            .flatMapToLong(line -> number(line.replaceAll("\\D", "")).stream())
            .map(kilobytes -> kilobytes << 10)
            .findFirst()
            .orElse(ORDINARY_MACHINE);
    long container =
        lines(root.resolve("proc/self/cgroup"))
            .flatMap(line -> limitFiles(root.resolve("sys/fs/cgroup"), line.split(":", 3)))
            .flatMap(MachineMemory::lines)
            .flatMapToLong(line -> number(line).stream())
            .min()
            .orElse(Long.MAX_VALUE);
    return Math.max(LEAST_BUDGET, Math.min(machine / 4, container / 2));
  }

  /** The files that limit a control group and those above it, in either version of cgroups. */
  private static Stream<Path> limitFiles(Path mount, String[] group) {
    boolean unified = group.length == 3 && group[1].isEmpty();
    if (!unified && !(group.length == 3 && group[1].contains("memory"))) {
      return Stream.of();
    }
    Path top = unified ? mount : mount.resolve("memory");
    return Stream.iterate(
            Path.of(top + group[2]), at -> at != null && at.startsWith(top), Path::getParent)
        .map(folder -> folder.resolve(unified ? "memory.max" : "memory.limit_in_bytes"));
  }

  private static OptionalLong askSysctl() {
    if (Platform.current() == Platform.WINDOWS) {
      return OptionalLong.empty();
    }
    // A client's PATH may lack the system's own programs.
    List<String> command =
        Platform.current() == Platform.MAC
            ? List.of("/usr/sbin/sysctl", "-n", "hw.memsize")
            : List.of("sysctl", "-n", "hw.physmem");
    try (InputStream out =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start()
            .getInputStream()) {
      return number(new String(out.readAllBytes(), ISO_8859_1));
    } catch (IOException noSysctl) {
      return OptionalLong.empty();
    }
  }

  private static OptionalLong number(String text) {
    return text.strip().matches("\\d{1,18}")
        ? OptionalLong.of(Long.parseLong(text.strip()))
        : OptionalLong.empty();
  }

  private static Stream<String> lines(Path file) {
    try {
      return Files.readAllLines(file, ISO_8859_1).stream();
    } catch (IOException absent) {
      return Stream.of();
    }
  }
}
