package dev.goplex.doctor;

import dev.goplex.state.Installation;
import dev.goplex.toolchain.ProcessMemory;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Lists the user's gopls processes that belong to no daemon. It only looks. */
final class UnsharedGopls {
  private static final String CHECK = "unshared gopls";

  private UnsharedGopls() {}

  static Finding check() {
    List<String> lines = new ArrayList<>();
    long total = 0;
    for (ProcessHandle process : ownProcesses().filter(UnsharedGopls::isUnshared).toList()) {
      long megabytes = ProcessMemory.resident(process.pid()) >> 20;
      total += megabytes;
      lines.add(
          "pid "
              + process.pid()
              + ", "
              + megabytes
              + " MiB, started by "
              + process
                  .parent()
                  .map(UnsharedGopls::program)
                  .filter(name -> !name.isEmpty())
                  .orElse("an unknown program"));
    }
    return lines.isEmpty()
        ? Finding.ok(CHECK, "none")
        : Finding.warn(
            CHECK,
            lines.size() + " running, with " + total + " MiB\n" + String.join("\n", lines),
            "run \"goplex setup\" for agents, give editors goplex-lsp in place of gopls, then restart them");
  }

  static Stream<ProcessHandle> ownProcesses() {
    Optional<String> user = ProcessHandle.current().info().user();
    return ProcessHandle.allProcesses()
        .filter(process -> user.isPresent() && process.info().user().equals(user));
  }

  private static boolean isUnshared(ProcessHandle process) {
    // gopls starts a copy of itself for telemetry.
    return isGopls(process)
        && !commandLine(process).contains("** telemetry **")
        && Stream.iterate(
                process.parent(),
                Optional::isPresent,
                parent -> parent.flatMap(ProcessHandle::parent))
            .flatMap(Optional::stream)
            .noneMatch(UnsharedGopls::isDaemon);
  }

  private static boolean isGopls(ProcessHandle process) {
    return List.of("gopls", "gopls (deleted)").contains(program(process));
  }

  /**
   * Whether a process is a goplex daemon. A bridge does not count, because the gopls that it starts
   * outside a module is not shared.
   */
  private static boolean isDaemon(ProcessHandle process) {
    String line = commandLine(process);
    return line.contains(Installation.HOME_PROPERTY) && line.contains("/daemon.options");
  }

  private static String commandLine(ProcessHandle process) {
    return process.info().commandLine().orElse("");
  }

  private static String program(ProcessHandle process) {
    return new File(process.info().command().orElse("")).getName();
  }
}
