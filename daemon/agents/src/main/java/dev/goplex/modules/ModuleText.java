package dev.goplex.modules;

import dev.goplex.workspace.ModFile;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Lists a workspace's Go files, whose text tells much for far less than a load costs. It blocks.
 */
public final class ModuleText {

  private ModuleText() {}

  /** The Go files in the folders that {@code ./...} covers, in any build. */
  static List<Path> goFiles(Workspace workspace) {
    List<Path> files = new ArrayList<>();
    for (Path module : workspace.modules()) {
      List<String> ignored = ModFile.ignored(module.resolve("go.mod"));
      Deque<Path> folders = new ArrayDeque<>(List.of(module));
      while (!folders.isEmpty()) {
        Path folder = folders.remove();
        if (folder.equals(module)
            || !(Files.isRegularFile(folder.resolve("go.mod"))
                || ModFile.isIgnored(ignored, module.relativize(folder)))) {
          list(folder, files, folders);
        }
      }
    }
    return files;
  }

  /** The Go files of one folder, in any build. */
  public static Stream<Path> goFilesIn(Path folder) {
    List<Path> files = new ArrayList<>();
    list(folder, files, new ArrayDeque<>());
    return files.stream();
  }

  private static void list(Path folder, List<Path> files, Deque<Path> folders) {
    File[] entries = Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]);
    Arrays.sort(entries);
    for (File entry : entries) {
      String name = entry.getName();
      if (WorkspaceFinder.isIgnoredFolder(name) || name.equals("vendor")) {
        continue;
      }
      if (name.endsWith(".go") && entry.isFile()) {
        files.add(entry.toPath());
      } else if (entry.isDirectory() && !Files.isSymbolicLink(entry.toPath())) {
        folders.add(entry.toPath());
      }
    }
  }
}
