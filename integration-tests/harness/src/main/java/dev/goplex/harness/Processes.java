package dev.goplex.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Questions about processes that are not this JVM's children. */
public final class Processes {
  private Processes() {}

  /** False for a zombie too: in a container, an orphan may never be reaped. */
  public static boolean isRunning(long pid) {
    try {
      String stat = Files.readString(Path.of("/proc/" + pid + "/stat"));
      return stat.charAt(stat.lastIndexOf(')') + 2) != 'Z';
    } catch (IOException goneOrNotLinux) {
      return ProcessHandle.of(pid).isPresent();
    }
  }

  public static void awaitEnd(long pid) {
    Patience.await("the end of process " + pid).until(() -> !isRunning(pid));
  }

  /** The processes that work in a folder or name it in their arguments, whoever their parent is. */
  static List<ProcessHandle> under(Path folder) {
    return ProcessHandle.allProcesses()
        .filter(process -> worksIn(process, folder) || commandLine(process).contains(folder + "/"))
        .toList();
  }

  public static String commandLine(ProcessHandle process) {
    return process.info().commandLine().orElse("");
  }

  private static boolean worksIn(ProcessHandle process, Path folder) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/cwd")).startsWith(folder);
    } catch (IOException goneOrNotOurs) {
      return false;
    }
  }
}
