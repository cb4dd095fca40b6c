package dev.goplex.workspace;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Resolves symlinks in paths whose last parts may not exist. */
public final class RealPaths {
  private RealPaths() {}

  /** The real path of the longest prefix that exists, followed by the rest. */
  public static Path of(Path path) {
    Path absolute = path.toAbsolutePath();
    for (Path prefix = absolute; prefix != null; prefix = prefix.getParent()) {
      if (!prefix.toFile().exists()) {
        continue;
      }
      try {
        int known = prefix.getNameCount();
        int all = absolute.getNameCount();
        Path real = asFromText(prefix.toRealPath());
        return known == all ? real : real.resolve(absolute.subpath(known, all)).normalize();
      } catch (IOException goneMeanwhile) {
        // The next shorter prefix may still be there.
      }
    }
    return absolute.normalize();
  }

  /**
   * A path that the disk has named, in the form that its text would give. Before JDK 20 on macOS, a
   * path made from text has its accents decomposed, and differs from one that keeps the disk's
   * bytes.
   */
  public static Path asFromText(Path listed) {
    return Platform.current() == Platform.MAC ? Path.of(listed.toString()) : listed;
  }

  /** {@link #of} each path, in order. */
  public static List<Path> ofAll(Collection<Path> paths) {
    List<Path> real = new ArrayList<>();
    for (Path path : paths) {
      real.add(of(path));
    }
    return real;
  }

  /** Like {@link #of}, but a linked file keeps its name: it belongs to the package of the link. */
  public static Path ofSource(Path path) {
    Path parent = path.getParent();
    return parent == null || path.toFile().isDirectory()
        ? of(path)
        : of(parent).resolve(path.getFileName()).normalize();
  }
}
