package dev.goplex.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.builds.Port;
import dev.goplex.text.ContentHash;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * A file that a build reads, as it was last seen.
 *
 * @param recent whether the file had only just changed when it was read, so that an equal stamp
 *     does not prove equal content
 */
record SourceFile(FileStamp stamp, long hash, GoHeader header, boolean recent) {
  /** A larger file is judged by its stamp alone. */
  private static final int MAX_READ = 64 << 20;

  private static final Set<String> MODULE_FILES =
      Set.of("go.mod", "go.sum", "go.work.sum", "modules.txt");
  private static final Set<String> EXTENSIONS =
      words("go c cc cpp cxx m h hh hpp hxx f F for f90 s S sx swig swigcxx syso");

  static boolean isSource(String name) {
    int dot = name.lastIndexOf('.');
    return isModuleFile(name) || (dot > 0 && EXTENSIONS.contains(name.substring(dot + 1)));
  }

  static boolean isModuleFile(String name) {
    // GOWORK may name any file that ends in ".work".
    return MODULE_FILES.contains(name) || name.endsWith(".work");
  }

  /**
   * Reads a file. The stamp must be taken before the read, so that the next sync notices a write in
   * between.
   */
  static SourceFile read(Path path, FileStamp stamp) {
    boolean recent = stamp.isRecent();
    if (stamp.size() <= MAX_READ) {
      try (InputStream in = new FileInputStream(path.toFile())) {
        byte[] content = in.readNBytes((int) stamp.size());
        GoHeader header =
            path.toString().endsWith(".go")
                ? GoHeader.parse(new String(content, UTF_8))
                : GoHeader.NONE;
        return new SourceFile(stamp, ContentHash.of(content, content.length), header, recent);
      } catch (IOException unreadable) {
        // gopls cannot read it either. A change of mode changes the stamp.
      }
    }
    return new SourceFile(stamp, stamp.changed(), GoHeader.NONE, recent);
  }

  /** Whether the file is part of its folder's package in every build. */
  boolean isUnconditional(String name) {
    return isPackageFile(name) && !hasConstraint(name);
  }

  /** The file's build constraints; empty if the file is in every build, or in no package. */
  Optional<ConstrainedFile> constrained(Path folder, String name) {
    return isPackageFile(name) && hasConstraint(name)
        ? Optional.of(header.describe(folder.resolve(name)))
        : Optional.empty();
  }

  boolean isPackageFile(String name) {
    return name.endsWith(".go")
        && !WorkspaceFinder.isIgnoredFolder(name)
        && !header.packageName().isEmpty();
  }

  private boolean hasConstraint(String name) {
    return !header.constraints().isEmpty()
        || header.imports().contains("C")
        || Port.isNamedIn(name);
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }
}
