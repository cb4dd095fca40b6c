package dev.goplex.toolchain;

import dev.goplex.platform.Platform;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The part of a PATH that decides which C compiler and pkg-config the go command runs. */
public final class CompilerPath {
  private static final List<String> SYSTEM = List.of("/usr/bin", "/bin");

  private CompilerPath() {}

  /** A PATH that finds the same programs as an environment's; empty if they are the system's. */
  static String of(Map<String, String> environment) {
    List<String> programs = programs(environment);
    List<String> folders = new ArrayList<>();
    for (String folder : Executables.folders(environment.get("PATH"))) {
      if (takeFrom(folder, programs) && !SYSTEM.contains(folder)) {
        folders.add(folder);
      }
    }
    if (folders.isEmpty()) {
      return "";
    }
    folders.addAll(SYSTEM);
    return String.join(File.pathSeparator, folders);
  }

  /** This PATH with the folders of its own compilers last, where they hide none of the system's. */
  public static String neutral(String path) {
    List<String> first = new ArrayList<>();
    List<String> last = new ArrayList<>();
    for (String folder : Executables.folders(path)) {
      (!SYSTEM.contains(folder) && takeFrom(folder, programs(Map.of())) ? last : first).add(folder);
    }
    first.addAll(last);
    return String.join(File.pathSeparator, first);
  }

  private static List<String> programs(Map<String, String> environment) {
    List<String> programs =
        new ArrayList<>(
            List.of(Platform.current() == Platform.MAC ? "clang" : "gcc", "pkg-config"));
    for (String variable : List.of("CC", "CXX", "PKG_CONFIG", "GOPACKAGESDRIVER")) {
      String program = environment.getOrDefault(variable, "").split(" ", -1)[0];
      if (!program.isEmpty() && !program.contains(File.separator)) {
        programs.add(program);
      }
    }
    return programs;
  }

  /** Removes the programs that a folder has, and tells whether there were any. */
  private static boolean takeFrom(String folder, List<String> programs) {
    boolean found = false;
    for (String program : List.copyOf(programs)) {
      if (Executables.in(folder, program) != null) {
        found = programs.remove(program);
      }
    }
    return found;
  }
}
