package dev.goplex.modules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.syntax.Span;
import dev.goplex.syntax.Tokens;
import dev.goplex.workspace.ModFile;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a workspace's Go files as text, which costs far less than loading it. It blocks. */
public final class ModuleText {
  /** A larger file is not read, and is assumed to pass every test. */
  private static final int MAX_FILE_BYTES = 16 << 20;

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

  /** Whether a file's text passes a test. One that is gone does not. */
  public static boolean passes(Path file, Predicate<String> test) {
    try {
      return Files.size(file) > MAX_FILE_BYTES
          || test.test(new String(Files.readAllBytes(file), UTF_8));
    } catch (IOException gone) {
      return false;
    }
  }

  /** Whether a text uses one of these identifiers, outside comments and strings. */
  public static boolean uses(String text, Set<String> identifiers) {
    if (identifiers.stream().noneMatch(text::contains)) {
      return false;
    }
    Span all = new Tokens(text).all();
    return IntStream.range(0, all.length()).anyMatch(i -> identifiers.contains(all.at(i).text()));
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
