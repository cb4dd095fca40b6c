package dev.goplex.extras;

import static java.util.Objects.requireNonNull;

import dev.goplex.loop.Failure;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The Go files of one folder, as an editor sees them. */
final class PackageFolder {
  private static final int MAX_FILES = 2000;
  private static final int MAX_CHARS = 16 << 20;

  private final GoFileRequest fileRequest;
  private final Set<Path> paths = new TreeSet<>();

  /** The folder of the file that is asked about. */
  PackageFolder(GoFileRequest fileRequest) {
    this.fileRequest = fileRequest;
    Path folder = requireNonNull(fileRequest.path.getParent());
    String[] names = Objects.requireNonNullElse(folder.toFile().list(), new String[0]);
    Stream.concat(
            Stream.of(names).map(folder::resolve), fileRequest.view.documents().keySet().stream())
        .filter(path -> folder.equals(path.getParent()))
        .filter(path -> isSource(String.valueOf(path.getFileName())))
        .forEach(paths::add);
    if (paths.size() > MAX_FILES) {
      throw new Failure(folder + " has more than " + MAX_FILES + " Go files");
    }
  }

  /**
   * Parses the test files, or else the non-test files, in order of name. Files that cannot be read
   * are skipped.
   */
  Map<Path, GoFile> read(boolean tests) {
    Map<Path, GoFile> files = new LinkedHashMap<>();
    long chars = 0;
    for (Path path : paths) {
      if (TestFirst.isTest(path) == tests) {
        String text;
        try {
          text = fileRequest.text(path);
        } catch (Failure unreadable) {
          continue;
        }
        chars += text.length();
        if (chars > MAX_CHARS) {
          throw new Failure(path.getParent() + " has more than 16 MB of Go source");
        }
        files.put(path, new GoFile(text));
      }
    }
    return files;
  }

  private static boolean isSource(String name) {
    return name.endsWith(".go") && !name.startsWith(".") && !name.startsWith("_");
  }
}
