package dev.goplex.watch;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One file outside the watched folders, which is looked at in each sync. It need not exist. */
final class PolledFile {
  private @Nullable SourceFile seen;

  /** Whether the file has come, gone, or got other content or metadata since the last call. */
  boolean takeChange(@Nullable Path path) {
    SourceFile before = seen;
    FileStamp stamp = path != null && path.toFile().isFile() ? FileStamp.of(path) : null;
    if (path == null || stamp == null) {
      seen = null;
      return before != null;
    }
    if (before != null && !before.recent() && before.stamp().equals(stamp)) {
      return false;
    }
    seen = SourceFile.read(path, stamp);
    return before == null || before.hash() != seen.hash() || !before.stamp().equals(stamp);
  }
}
